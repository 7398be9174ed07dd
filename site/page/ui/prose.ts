import { messageOf } from "../worker/protocol.ts";

/** How the page calls each option's control, or one of its values, by the key that marks it in Go's messages. */
export type ControlNames = Record<string, string>;

export const control = (label: string, kind: "field" | "menu" | "switch"): string => `“${label}” ${kind}`;

/** What a message quotes comes from the user's file, and stays as it is. */
const quoted = /("(?:[^"\\]|\\.)*")/;

const outsideQuotes = (text: string, change: (part: string) => string) =>
  text
    .split(quoted)
    .map((part, i) => (i % 2 ? part : change(part)))
    .join("");

const beforeUnit =
  /(?<=\d) (?=(?:[fpnµm]?s|min|h|days?|years?|pp[mb]|[kMG]?Hz)(?![\p{L}\d]))|(?<=±|τ =) |(?<=τ) (?==)/gu;

/** Keeps each number on a line with its unit. */
export const unbroken = (text: string): string =>
  outsideQuotes(text, (part) => part.replace(beforeUnit, "\u00a0"));

/** A message from Go, such as a note. Its markup marks the options that it names. */
export interface Prose {
  text: string;
  markup?: string;
}

export const proseOf = (error: unknown): Prose => ({ text: messageOf(error), markup: Object(error).markup });

const mark = /\{\{|\{([^|]*)\|([^}]*)\}/g;

/** Returns a message in which each option is called by the control that sets it here. */
export function withControls({ text, markup }: Prose, names: ControlNames): string {
  const name = (_: string, key?: string, words = "{") => (key && names[key]) || words;
  return unbroken(markup?.replace(mark, name) ?? text);
}

export const namesControl = ({ markup = "" }: Prose, names: ControlNames): boolean =>
  [...markup.matchAll(mark)].some(([, key]) => key in names);

/** Adds the panel that holds the controls, for a message that is shown away from it. */
export const under = (panel: string, names: ControlNames): ControlNames =>
  Object.fromEntries(
    Object.entries(names).map(([key, shown]) => [
      key,
      key.includes("=") ? shown : `${shown} under “${panel}”`,
    ]),
  );
