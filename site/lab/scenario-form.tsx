import type { Catalog, Scenario } from "../module/index.ts";
import { type Choice, Select } from "../page/ui/controls.tsx";
import { ChangeList } from "./change-list.tsx";
import { duration, type Notation, percent, plain, rate } from "./notations.ts";
import { decades, Seed, Setting } from "./setting.tsx";

type NumberName = { [Name in keyof Scenario]: Scenario[Name] extends number ? Name : never }[keyof Scenario];

const asForward = "as forward";
const skews = decades(-1, 2);

interface Props {
  catalog: Catalog;
  scenario: Scenario;
  onChange(scenario: Scenario): void;
}

export function ScenarioForm({ catalog: { presets, laws }, scenario, onChange }: Props) {
  const change = (changes: Partial<Scenario>) => onChange({ ...scenario, ...changes });
  const field = (
    name: NumberName,
    label: string,
    notation: Notation<number>,
    more?: { zero?: string; stops?: number[] },
  ) => (
    <Setting
      label={label}
      notation={notation}
      value={scenario[name]}
      onChange={(value) => change({ [name]: value })}
      {...more}
    />
  );
  const lawChoices = laws.map((law): Choice<Scenario["law"]> => [law, law.replace("-", " ")]);
  const preset = presets.find(({ options }) => isSame({ ...options, seed: scenario.seed }, scenario));
  const presetChoices = presets.map(({ name, title }): Choice => [name, title]);

  return (
    <section class="scenario card" aria-label="Simulator settings">
      <Select
        label="Preset"
        value={preset?.name ?? ""}
        choices={preset ? presetChoices : [...presetChoices, ["", "Your own settings"]]}
        hint={preset?.description ?? "Choosing a preset replaces every setting but the seed."}
        onChange={(name) =>
          change({ ...presets.find((each) => each.name === name)?.options, seed: scenario.seed })
        }
      />
      {field("rows", "Exchanges", plain, { stops: decades(1, 5) })}
      {field("lambda", "Delay rate λ (1/s)", rate, { stops: decades(0, 8) })}
      {field("sigma", "Random step σ", duration, { stops: [0, ...decades(-9, -1)] })}
      {field("skew", "Skew (ppm)", plain, { stops: [...skews.map((skew) => -skew).reverse(), 0, ...skews] })}
      <p class="hint">
        Random delays average 1/λ. σ is the step of each delay floor from one exchange to the next.
      </p>
      <Seed value={scenario.seed} onChange={(seed) => change({ seed })} />
      <div>
        <details>
          <summary>Clocks</summary>
          <p class="hint">Stamps are rounded down to the tick. Wander and the heat cycle change the skew.</p>
          <div class="fields">
            {field("offset", "First offset", duration)}
            {field("tick", "Tick", duration, { zero: "none" })}
            {field("wander", "Wander (ppm/√s)", plain)}
            {field("start", "First reading", duration)}
            {field("cycle", "Heat cycle (ppm)", plain)}
            {field("cyclePeriod", "Cycle period", duration)}
          </div>
        </details>
        <details>
          <summary>Delays</summary>
          <p class="hint">
            Asymmetry is the forward minus the backward floor. The law is that of the delay above it.
          </p>
          <div class="fields">
            {field("delay", "Delay floor", duration)}
            {field("asymmetry", "Asymmetry", duration)}
            <Select
              label="Law"
              value={scenario.law || "exponential"}
              choices={lawChoices}
              onChange={(law) =>
                change({ law, shape: 0, ...(!scenario.lawBackward && { shapeBackward: 0 }) })
              }
            />
            {field("shape", "Shape", plain, { zero: "usual" })}
            <Select
              label="Backward law"
              value={scenario.lawBackward}
              choices={[["", asForward], ...lawChoices]}
              onChange={(lawBackward) => change({ lawBackward, shapeBackward: 0 })}
            />
            {field("shapeBackward", "Backward shape", plain, { zero: "usual" })}
            {field("lambdaBackward", "Backward λ (1/s)", rate, { zero: asForward })}
          </div>
        </details>
        <details>
          <summary>Moving delays</summary>
          <p class="hint">
            Each adds up to this much to a delay: a slide smoothly, the wait for a slot as a sawtooth, and a
            handover at random. A backward period is 0.618 times the forward one.
          </p>
          <div class="fields">
            {field("slideForward", "Forward slide", duration)}
            {field("slideBackward", "Backward slide", duration)}
            {field("slotForward", "Forward slot", duration)}
            {field("slotBackward", "Backward slot", duration)}
            {field("slidePeriod", "Slide period", duration)}
            {field("slotPeriod", "Slot beat period", duration)}
            {field("handoverForward", "Forward handover", duration)}
            {field("handoverBackward", "Backward handover", duration)}
            {field("handoverInterval", "Handover every", duration)}
          </div>
        </details>
        <details>
          <summary>Congestion</summary>
          <p class="hint">For a share of the time, bursts add this much delay on average.</p>
          <div class="fields">
            {field("burstLength", "Burst length", duration)}
            {field("burstShare", "Burst share (%)", percent)}
            {field("burstForward", "Forward burst", duration)}
            {field("burstBackward", "Backward burst", duration)}
          </div>
        </details>
        <details>
          <summary>Schedule</summary>
          <p class="hint">Wholly uneven exchanges come at random. Turnaround is from t2 to t3.</p>
          <div class="fields">
            {field("interval", "Interval", duration)}
            {field("uneven", "Uneven (%)", percent)}
            {field("turnaround", "Turnaround", duration)}
            {field("loss", "Loss (%)", percent)}
          </div>
        </details>
        <details>
          <summary>Faults and changes</summary>
          <p class="hint">A change happens once, at a position in the log.</p>
          <div class="fields">
            {field("badStampSize", "Bad stamp size", duration)}
            {field("badStamps", "Bad stamps (%)", percent)}
          </div>
          <ChangeList
            changes={scenario.changes}
            usualSize={10 / scenario.lambda}
            onChange={(changes) => change({ changes })}
          />
        </details>
      </div>
    </section>
  );
}

function isSame(a: Scenario, b: Scenario): boolean {
  const names = [...Object.keys(a), "kind", "at", "size"];
  return JSON.stringify(a, names) === JSON.stringify(b, names);
}
