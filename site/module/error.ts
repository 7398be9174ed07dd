import type { Layout } from "./types/reading.ts";

/** Why an input or an option was refused. The message names the line or the option. */
export class ClockfitError extends Error {
  override name = "ClockfitError";
  /** The line or packet at fault, counted from 1, if there is one. */
  readonly line?: number;
  /** The name of the file at fault, if the log has several. */
  readonly file?: string;
  /** As much of a refused table as was understood, to correct through the reading options. */
  readonly layout?: Layout;
  /** The message with the options that it names marked, as in a note, if it names any. */
  readonly markup?: string;

  constructor(
    message: string,
    details: { file?: string; line?: number; layout?: Layout; markup?: string } = {},
  ) {
    super(message);
    this.file = details.file;
    this.line = details.line;
    this.layout = details.layout;
    this.markup = details.markup;
  }
}
