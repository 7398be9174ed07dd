import type {
  ClockfitError,
  Detected,
  FitOptions,
  Layout,
  ReadOptions,
  Report,
  SourceComparison,
} from "../../module/index.ts";
import type { Range } from "../chart/range.ts";
import { Job } from "../ui/job.tsx";
import { type Prose, proseOf } from "../ui/prose.ts";
import { Engine } from "../worker/engine.ts";
import { stage, type Work } from "../worker/protocol.ts";
import { partsOf } from "./file-set.ts";

/** A file, and how to read it. */
export interface Reading {
  file: File;
  readOptions: ReadOptions;
  /** The formats to choose from. */
  formats: string[];
}

/** A result on the page, and the worker that holds its log. */
export interface Shown extends Reading {
  engine: Engine;
  /** Changes whenever a file is read. */
  loadId: number;
  detected: Detected;
  /** Set if the log has several sources. */
  comparison?: SourceComparison;
  fitId: number;
  fitOptions: FitOptions;
  result: Report;
  /** The times of the first and last exchange. */
  times: Range;
}

export interface Failure {
  title: string;
  message: Prose;
  /** Set where other reading options might help. */
  refused?: Reading & { layout: Layout | null };
}

export interface State {
  shown?: Shown;
  /** The options of a fit that is under way, for the controls to show meanwhile. */
  wanted?: FitOptions;
  failure?: Failure;
  /** In place of `shown`: a file with one number on each line, which only has a stability. */
  bare?: { file: File; loadId: number };
}

interface Load {
  name: string;
  getFile(engine: Engine): File | Promise<File>;
  readOptions?: ReadOptions;
  fitOptions?: FitOptions;
  /** The columns as last seen, to offer again if an option is refused before any are found. */
  layout?: Layout | null;
}

/** The share of a load's time that reading takes. */
const readingShare = ({ method = "auto" }: FitOptions) =>
  method === "auto" || method === "live" ? 0.3 : 0.6;

/** What the Analyse view shows. Only finished work changes the result, and only the newest work can finish. */
export class Session {
  readonly job = new Job();
  readonly #onChange: (state: State) => void;
  #state: State = {};
  #lastFitId = 0;

  constructor(onChange: (state: State) => void) {
    this.#onChange = onChange;
  }

  open(file: File): void {
    this.#load({ name: file.name, getFile: () => file });
  }

  openSample(preset: string): void {
    this.#load({ name: "the sample", getFile: (engine) => engine.run("sample", preset) });
  }

  reread(file: File, readOptions: ReadOptions, layout: Layout | null): void {
    const { shown } = this.#state;
    // Other columns may name other sources.
    const fitOptions = shown?.file === file ? { ...shown.fitOptions, source: undefined } : undefined;
    this.#load({ name: file.name, getFile: () => file, readOptions, fitOptions, layout });
  }

  /** Fits the log that is already in memory, with some options changed. */
  async refit(changes: FitOptions): Promise<void> {
    const { shown, wanted } = this.#state;
    if (!shown) return;
    const fitId = ++this.#lastFitId;
    const fitOptions = { ...(wanted ?? shown.fitOptions), ...changes };
    this.#set({ shown, wanted: fitOptions });
    const fitted = await this.job
      .run("Estimating the offset", (work) => shown.engine.run("fit", { fitId, options: fitOptions }, work))
      .catch((error) => this.fail("These settings could not be applied", error));
    if (fitted) this.#set({ shown: { ...shown, ...fitted, fitId, fitOptions } });
    else if (this.#state.wanted === fitOptions) this.#set({ shown });
    // A closed worker has nothing left to release.
    shown.engine.run("release", fitted ? shown.fitId : fitId).catch(() => {});
  }

  fail(title: string, error: unknown, refused?: Failure["refused"]): undefined {
    this.#set({ ...this.#state, wanted: undefined, failure: { title, message: proseOf(error), refused } });
  }

  dismiss(): void {
    this.#set({ shown: this.#state.shown, bare: this.#state.bare });
  }

  close(): void {
    this.job.cancel();
    this.#set({});
  }

  /** Each file gets a new worker, so that the old log stays usable and two logs never share one wasm memory. */
  async #load({
    name,
    getFile,
    readOptions = {},
    fitOptions = this.#methodOnly(),
    layout = null,
  }: Load): Promise<void> {
    const engine = Engine.take();
    const fitId = ++this.#lastFitId;
    const share = readingShare(fitOptions);
    let refused: Failure["refused"];
    const load = async (work: Work): Promise<State> => {
      work.signal.addEventListener("abort", () => engine.close());
      const { formats } = await engine.ready;
      const reading = { file: await getFile(engine), readOptions, formats };
      refused = { ...reading, layout };
      const files = partsOf(reading.file);
      if (files.length === 1 && (await engine.run("isBareColumn", reading.file)))
        return { bare: { file: reading.file, loadId: fitId } };
      const detected = await engine.run("open", { files, options: readOptions }, stage(work, 0, share));
      refused.layout = detected.layout;
      const comparison =
        detected.sources.length > 1 ? await engine.run("compareSources", undefined) : undefined;
      const fit = async (options: FitOptions): Promise<Shown> => {
        const fitted = await engine.run("fit", { fitId, options }, stage(work, share, 1));
        return {
          ...reading,
          ...fitted,
          engine,
          detected,
          comparison,
          loadId: fitId,
          fitId,
          fitOptions: options,
        };
      };
      const shown = await fit(fitOptions).catch(async (error) => {
        // A method that was chosen for the log before must not refuse an offset log, which only auto can fit.
        if ((fitOptions.method ?? "auto") === "auto") throw error;
        const byAuto = await fit({ ...fitOptions, method: undefined });
        if (byAuto.result.kind !== "offsets") throw error;
        return byAuto;
      });
      return { shown };
    };
    const loaded = await this.job
      .run(`Analysing ${name}`, load)
      .catch((error: ClockfitError) =>
        this.fail(
          `Could not analyse ${name}`,
          error,
          refused && { ...refused, layout: error.layout ?? refused.layout },
        ),
      );
    if (loaded) this.#set(loaded);
    if (!loaded?.shown) engine.close();
  }

  /** Other options belong to one file, and would be applied unseen to the next. */
  #methodOnly(): FitOptions {
    return { method: this.#state.shown?.fitOptions.method };
  }

  #set(state: State): void {
    const previous = this.#state.shown?.engine;
    this.#state = state;
    this.#onChange(state);
    if (previous !== state.shown?.engine) previous?.close();
  }
}
