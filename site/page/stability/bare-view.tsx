import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { BareOptions } from "../../module/index.ts";
import { Chart } from "../chart/chart.tsx";
import type { Layer } from "../chart/layers.ts";
import { extent, padded } from "../chart/range.ts";
import type { Axis } from "../chart/scale.ts";
import { useZoom, ZoomButtons } from "../chart/zoom.tsx";
import { HowToGetALog } from "../help/links.tsx";
import { ReportButton } from "../report/report.tsx";
import { Icon } from "../ui/icon.tsx";
import { Busy, useJob } from "../ui/job.tsx";
import { asSentence, Message } from "../ui/message.tsx";
import { type Prose, proseOf, withControls } from "../ui/prose.ts";
import { Engine } from "../worker/engine.ts";
import { BareForm, bareControls } from "./bare-form.tsx";
import { StabilityCard } from "./stability-card.tsx";

interface Props {
  file: File;
  onChoose(): void;
  onClose(): void;
}

/** A column that the worker holds. */
interface Opened extends BareOptions {
  count: number;
  baseNs: string;
  revision: number;
}

/** The page for a file with one number on each line. It needs a new key for each file. */
export function BareView({ file, onChoose, onClose }: Props) {
  const [engine] = useState(Engine.take);
  const [opened, setOpened] = useState<Opened>();
  const [problem, setProblem] = useState<Prose>();
  const job = useJob();
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => {
    heading.current?.focus();
    scrollTo(0, 0);
    return () => engine.close();
  }, [engine]);
  const read = async (options: BareOptions) => {
    setProblem(undefined);
    const facts = await job
      .run(`Reading ${file.name}`, (work) => engine.run("openBareColumn", { file, options }, work))
      .catch((error) => setProblem(proseOf(error)));
    if (facts) setOpened((before) => ({ ...options, ...facts, revision: (before?.revision ?? 0) + 1 }));
  };
  return (
    <div class="stack" data-report>
      <div class="file-bar">
        <div>
          <h1 ref={heading} tabIndex={-1}>
            {file.name}
          </h1>
          <p class="hint">One number on each line</p>
        </div>
        <div class="row">
          {opened && <ReportButton />}
          <button type="button" onClick={onChoose}>
            <Icon name="open" /> Choose a file
          </button>
          <button type="button" class="quiet" onClick={onClose}>
            Start over
          </button>
        </div>
      </div>
      <section class="card stack" id="bare-form" aria-label="What the numbers are">
        <p class="screen-only">
          This file has no times or units. Say what its numbers are, to see how stable the clock is.
        </p>
        <BareForm onApply={read} />
        {problem && (
          <Message kind="error">
            {asSentence(withControls(problem, bareControls))}{" "}
            {opened && "The result below is still the earlier one."} <HowToGetALog />
          </Message>
        )}
      </section>
      {opened && <Readings engine={engine} opened={opened} />}
      <Busy job={job} floating />
    </div>
  );
}

function Readings({ engine, opened }: { engine: Engine; opened: Opened }) {
  const { range, zoom } = useZoom([0, (opened.count - 1) * opened.interval]);
  const [drawn, setDrawn] = useState<{ x: Axis; y: Axis; layers: Layer[]; key: unknown }>();
  const key = useMemo(() => ({}), [range, opened]);
  useEffect(() => {
    let isWanted = true;
    const draw = (view: { x: number[]; y: number[] }) => {
      const x: Axis = { title: "Time since the first reading", quantity: "elapsed", range };
      const isPhase = opened.input === "phase";
      const values = isPhase ? view.y : view.y.map((ratio) => ratio * 1e6);
      const y: Axis = isPhase
        ? { title: "Phase", quantity: "seconds", baseNs: opened.baseNs, range: padded(extent(values)) }
        : { title: "Frequency offset", quantity: "ppm", range: padded(extent(values)) };
      const layer: Layer = {
        label: "Readings",
        color: "auto",
        kind: "line",
        thin: values.length > 500,
        x: view.x,
        y: values,
      };
      if (isWanted) setDrawn({ x, y, layers: [layer], key });
    };
    // If the worker has stopped, the card below says so.
    engine.run("bareView", range).then(draw, () => {});
    return () => {
      isWanted = false;
    };
  }, [key]);
  return (
    <>
      <section class="timeline card stack" aria-label="Readings over time" aria-busy={drawn?.key !== key}>
        <h2 class="visually-hidden">Readings</h2>
        <div class="zoom-bar">
          <ZoomButtons range={range} zoom={zoom} />
          <span class="hint">Drag across the chart to measure only a part</span>
        </div>
        {drawn && (
          <Chart
            id="readings-chart"
            title="Readings"
            x={drawn.x}
            y={drawn.y}
            layers={drawn.layers}
            zoom={zoom}
          />
        )}
      </section>
      <StabilityCard
        engine={engine}
        revision={opened.revision}
        range={range === zoom.limits ? undefined : range}
        offers={{ packets: false, interval: false }}
      />
    </>
  );
}
