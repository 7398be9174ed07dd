import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Catalog } from "../module/index.ts";
import { asSentence, Message } from "../page/ui/message.tsx";
import { Engine } from "../page/worker/engine.ts";
import { messageOf } from "../page/worker/protocol.ts";
import { FactorGraph } from "./factor-graph.tsx";
import { Figures } from "./figures.tsx";
import { writeLink } from "./link.ts";
import { Revision } from "./setting.tsx";
import { paperSettings, type Settings } from "./settings.ts";
import { Simulator } from "./simulator.tsx";
import { useSettings } from "./use-settings.ts";

export function Lab() {
  // One engine each, so that neither holds up the other. The trials come first, to get one that has started.
  const [engines] = useState(() => ({ figures: Engine.take(), simulator: Engine.take() }));
  const [catalog, setCatalog] = useState<Catalog>();
  const [problem, setProblem] = useState("");
  useLayoutEffect(() => {
    engines.figures.ready.then(setCatalog, (error) => setProblem(messageOf(error)));
    return () => {
      for (const engine of Object.values(engines)) engine.close();
    };
  }, [engines]);
  return (
    <div class="lab">
      <div>
        <h1>Lab</h1>
        <p class="hint">
          Try the methods on clocks whose true offset is known, and recompute the paper’s figures.
        </p>
      </div>
      {problem && <Message kind="error">The lab could not start. {asSentence(problem)}</Message>}
      {catalog ? <Bench catalog={catalog} engines={engines} /> : !problem && <p role="status">Loading…</p>}
    </div>
  );
}

function Bench({ catalog, engines }: { catalog: Catalog; engines: Record<"simulator" | "figures", Engine> }) {
  const defaults = useMemo(() => paperSettings(catalog), [catalog]);
  const { settings, linkProblem, change } = useSettings(defaults);
  return (
    <Revision.Provider value={settings}>
      <CopyLink settings={settings} />
      {linkProblem && (
        <Message kind="error" onDismiss={() => change({})}>
          <b>This link could not be read.</b> {linkProblem} The lab shows the paper’s settings instead.
        </Message>
      )}
      <Simulator engine={engines.simulator} catalog={catalog} settings={settings} onChange={change} />
      <Figures
        engine={engines.figures}
        figures={settings.figures}
        defaults={defaults.figures}
        onChange={(figures) => change({ figures })}
      />
      <FactorGraph />
    </Revision.Provider>
  );
}

function CopyLink({ settings }: { settings: Settings }) {
  const [outcome, setOutcome] = useState<{ settings: Settings; text: string }>();
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(new URL(writeLink(settings), location.href).href);
      setOutcome({ settings, text: "Copied" });
    } catch {
      setOutcome({ settings, text: "Copy it from the address bar" });
    }
  };
  return (
    <div class="row copy-link">
      <button type="button" onClick={copy}>
        Copy link to this run
      </button>
      <span class="hint" role="status">
        {outcome?.settings === settings && outcome.text}
      </span>
    </div>
  );
}
