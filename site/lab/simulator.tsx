import { useState } from "preact/hooks";
import type { Catalog, FitOptions } from "../module/index.ts";
import { handOver } from "../page/analyse/intake.ts";
import { Switch } from "../page/ui/controls.tsx";
import { download } from "../page/ui/download.ts";
import { Icon } from "../page/ui/icon.tsx";
import { Busy, useJob } from "../page/ui/job.tsx";
import { asSentence, Message } from "../page/ui/message.tsx";
import type { Engine } from "../page/worker/engine.ts";
import { messageOf } from "../page/worker/protocol.ts";
import { ExperimentView } from "./experiment-view.tsx";
import { ScenarioForm } from "./scenario-form.tsx";
import { checkScenario, type Settings } from "./settings.ts";
import { Status } from "./status.tsx";
import type { Experiment } from "./tasks.ts";
import { useLive } from "./use-live.ts";

interface Props {
  engine: Engine;
  catalog: Catalog;
  settings: Settings;
  onChange(changes: Partial<Settings>): void;
}

export function Simulator({ engine, catalog, settings: { scenario, known }, onChange }: Props) {
  const { lambda, lambdaBackward, sigma } = scenario;
  const model: FitOptions = known
    ? { lambdaForward: lambda, lambdaBackward: lambdaBackward || lambda, sigma }
    : {};
  const live = useLive<Experiment>("Simulating and estimating", [scenario, known], async (work, shown) => {
    checkScenario(scenario);
    return engine.run("experiment", { scenario, model, shownId: shown?.fitId }, work);
  });
  return (
    <section class="column" id="simulator" aria-labelledby="simulator-title" data-state={live.state}>
      <header>
        <h2 id="simulator-title">Simulator</h2>
        <LogButtons engine={engine} scenario={scenario} />
      </header>
      <div class="panes">
        <ScenarioForm catalog={catalog} scenario={scenario} onChange={(scenario) => onChange({ scenario })} />
        <div class="experiment card">
          {live.value && (
            <ExperimentView engine={engine} experiment={live.value}>
              <Switch
                label="Give map and fge the true λ and σ"
                value={known}
                onChange={(known) => onChange({ known })}
              />
            </ExperimentView>
          )}
        </div>
      </div>
      <Status live={live} />
    </section>
  );
}

/** They simulate afresh, so the log is that of the settings even where it could not be analysed. */
function LogButtons({ engine, scenario }: { engine: Engine; scenario: Settings["scenario"] }) {
  const job = useJob();
  const [failure, setFailure] = useState<{ scenario: object; message: string }>();
  const withLog = (use: (file: File) => void) => async () => {
    try {
      checkScenario(scenario);
      const csv = await job.run("Writing the log", (work) => engine.run("simulate", scenario, work));
      if (csv) use(new File([csv], `simulated-seed-${scenario.seed}.csv`, { type: "text/csv" }));
    } catch (error) {
      setFailure({ scenario, message: messageOf(error) });
    }
  };
  return (
    <>
      <div class="row">
        <button type="button" onClick={withLog((file) => download(file, file.name))}>
          <Icon name="download" /> Download log
        </button>
        <button type="button" onClick={withLog(handOver)}>
          <Icon name="open" /> Open in Analyse
        </button>
      </div>
      {failure?.scenario === scenario && (
        <Message kind="error">There is no log. {asSentence(failure.message)}</Message>
      )}
      <Busy job={job} floating />
    </>
  );
}
