import { useState } from "preact/hooks";
import type { Study, StudyPoint } from "../module/index.ts";
import { significant } from "../page/chart/units.ts";
import type { Engine } from "../page/worker/engine.ts";
import { againstRows, againstSigma, Figure } from "./figure.tsx";
import { duration, listOf, type Notation, plain, rate } from "./notations.ts";
import { decades, Seed, Setting } from "./setting.tsx";
import { checkStudy, type FigureSettings } from "./settings.ts";
import { Status } from "./status.tsx";
import { useLive } from "./use-live.ts";

const leastOnAxis = 1e-18;

/** Drawing a point takes about as long as computing it, so those that come quickly are drawn together. */
const millisecondsBetweenDrawings = 200;

interface Props {
  engine: Engine;
  figures: FigureSettings;
  /** The paper's own settings. */
  defaults: FigureSettings;
  onChange(figures: FigureSettings): void;
}

export function Figures({ engine, figures, defaults, onChange }: Props) {
  const { sigma, lengths, rows, sigmas, ...shared } = figures;
  const first = useStudy(engine, { ...shared, rows: lengths, sigmas: [sigma] }, "rows");
  const second = useStudy(engine, { ...shared, rows: [rows], sigmas }, "sigmas");
  const states = [first.live.state, second.live.state];
  const field = <Name extends keyof FigureSettings>(
    name: Name,
    label: string,
    notation: Notation<FigureSettings[Name]>,
    more?: { zero?: string; stops?: FigureSettings[Name][] },
  ) => (
    <Setting
      label={label}
      notation={notation}
      value={figures[name]}
      onChange={(value) => onChange({ ...figures, [name]: value })}
      {...more}
    />
  );

  return (
    <section
      class="column"
      id="figures"
      aria-labelledby="figures-title"
      data-figures={
        states.includes("running") ? "running" : (states.find((state) => state !== "done") ?? "done")
      }
    >
      <header>
        <h2 id="figures-title">The paper’s figures</h2>
        <button type="button" onClick={() => onChange(defaults)}>
          Reset the figures
        </button>
      </header>
      <div class="card stack">
        <div class="fields">
          {field("lambda", "Delay rate λ (1/s)", rate)}
          {field("lambdaBackward", "Backward λ (1/s)", rate, { zero: "as forward" })}
          {field("trials", "Trials a point", plain)}
          <Seed value={figures.seed} onChange={(seed) => onChange({ ...figures, seed })} />
        </div>
        <div class="pair">
          <section class="column" data-state={first.live.state} aria-label="Error against N">
            <Figure kind={againstRows} {...first.drawn}>
              {field("sigma", "Random step σ", duration, { stops: [0, ...decades(-5, 0)] })}
              {field("lengths", "Values of N", listOf(plain))}
            </Figure>
            <Status live={first.live} />
          </section>
          <section class="column" data-state={second.live.state} aria-label="Error against σ">
            <Figure kind={againstSigma} {...second.drawn}>
              {field("rows", "Exchanges N", plain, { stops: [...decades(0, 3), 25].sort((a, b) => a - b) })}
              {field("sigmas", "Values of σ", listOf(duration))}
            </Figure>
            <Status live={second.live} />
          </section>
        </div>
        <p class="hint">
          Each point is the mean squared error (MSE) of the last offset over simulated logs of the paper’s
          model, with λ and σ known to the methods. Error bars span two standard errors each way. The paper
          plots a Bayesian Chapman–Robbins bound without giving its formula: the bound drawn here was derived
          for clockfit, and is not the authors’.
        </p>
      </div>
    </section>
  );
}

/** Runs a study, and collects its points as they come. Those of the last study stay until the first new one. */
function useStudy(engine: Engine, study: Study, varied: "rows" | "sigmas") {
  const [drawn, setDrawn] = useState<{ study?: Study; points: StudyPoint[] }>({ points: [] });
  const live = useLive("Running the trials", study, async (work) => {
    checkStudy(study);
    const least = Math.min(...study[varied]);
    if (least < leastOnAxis) throw new Error(`The logarithmic axis has no place for ${significant(least)}.`);
    const points: StudyPoint[] = [];
    const draw = () => setDrawn({ study, points: [...points] });
    let timer: number | undefined;
    const onPartial = (point: StudyPoint) => {
      if (points.push(point) === 1) return draw();
      timer ??= window.setTimeout(() => {
        timer = undefined;
        draw();
      }, millisecondsBetweenDrawings);
    };
    const sigmas = [...new Set(study.sigmas)].sort((a, b) => a - b);
    return engine.run("monteCarlo", { ...study, sigmas }, { ...work, onPartial }).finally(() => {
      clearTimeout(timer);
      if (points.length > 0) draw();
    });
  });
  return { live, drawn };
}
