import type { Catalog, Scenario, Study } from "../module/index.ts";
import { fixed } from "../page/chart/units.ts";

/** All that decides the lab's results, and so all that a link holds. */
export interface Settings {
  scenario: Scenario;
  /** Gives the paper's methods the scenario's λ and σ, which they otherwise fit to the log. */
  known: boolean;
  figures: FigureSettings;
}

export interface FigureSettings {
  seed: number;
  trials: number;
  lambda: number;
  lambdaBackward: number;
  /** The first figure's σ, and its values of N. */
  sigma: number;
  lengths: number[];
  /** The second figure's N, and its values of σ. */
  rows: number;
  sigmas: number[];
}

export function paperSettings({ presets, studies }: Catalog): Settings {
  const {
    rows: lengths,
    sigmas: [sigma],
    ...shared
  } = studies.rows;
  const {
    rows: [rows],
    sigmas,
  } = studies.sigma;
  return { scenario: presets[0].options, known: false, figures: { ...shared, sigma, lengths, rows, sigmas } };
}

// Go checks what is possible. These limits keep to what a tab can do, whoever wrote the link.
const maxRows = 100_000;
const maxPoints = 100;
const maxDraws = 1e9;
export const maxChanges = 20;

const useCommand = (name: string) => `For more, use the command “clockfit ${name}”.`;

function checkWhole(name: string, ...values: number[]): void {
  const wrong = values.find((value) => !Number.isSafeInteger(value) || value < 0);
  if (wrong !== undefined) throw new Error(`${name} must be a whole number from 0 to 2⁵³ − 1, not ${wrong}.`);
}

export function checkScenario({ seed, rows, changes }: Scenario): void {
  if (rows > maxRows || changes.length > maxChanges) {
    throw new Error(
      `The lab simulates up to ${fixed(maxRows)} exchanges and ${maxChanges} changes. ${useCommand("simulate")}`,
    );
  }
  checkWhole("The seed", seed);
  if (!Number.isInteger(rows) || rows < 1) throw new Error(`A log cannot have ${rows} exchanges.`);
}

export function checkStudy({ seed, trials, rows, sigmas }: Study): void {
  if (rows.length * sigmas.length > maxPoints || trials * Math.max(...rows) * sigmas.length > maxDraws) {
    throw new Error(
      `A figure takes up to ${maxPoints} points and a billion simulated exchanges: lower the trials or N. ${useCommand("montecarlo")}`,
    );
  }
  checkWhole("The seed", seed);
  checkWhole("The number of trials", trials);
  checkWhole("N", ...rows);
}
