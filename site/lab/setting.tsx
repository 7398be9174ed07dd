import { createContext } from "preact";
import { useContext, useState } from "preact/hooks";
import { TextField } from "../page/ui/controls.tsx";
import { Message } from "../page/ui/message.tsx";
import { messageOf } from "../page/worker/protocol.ts";
import { type Notation, plain } from "./notations.ts";

/** Changes whenever any setting does. */
export const Revision = createContext({});

interface Props<T> {
  label: string;
  notation: Notation<T>;
  value: T;
  onChange(value: T): void;
  /** What zero means, where that is not plain. It shows in place of the zero. */
  zero?: string;
  /** Adds a slider with these stops, in rising order. */
  stops?: T[];
}

/** A field that applies what is typed at once, and says what is wrong with a text that it cannot read. */
export function Setting<T>({ label, notation, value, onChange, zero, stops }: Props<T>) {
  const [draft, setDraft] = useState<{ text: string; value: T; problem?: string; revision?: object }>();
  const revision = useContext(Revision);
  // A change from elsewhere, as by a preset, ends the draft.
  if (draft && (draft.problem ? draft.revision !== revision : draft.value !== value)) setDraft(undefined);
  const onType = (text: string) => {
    try {
      const typed = notation.read(label, text);
      setDraft({ text, value: typed });
      onChange(typed);
    } catch (error) {
      setDraft({ text, value, problem: messageOf(error), revision });
    }
  };
  return (
    <div class={stops ? "setting sliding" : "setting"}>
      <TextField
        label={label}
        placeholder={zero}
        value={draft?.text ?? (zero && value === 0 ? "" : notation.write(value))}
        invalid={draft?.problem !== undefined}
        onChange={onType}
        onBlur={() => draft?.problem || setDraft(undefined)}
      />
      {stops && (
        <input
          type="range"
          aria-label={`${label}, slider`}
          aria-valuetext={notation.write(value)}
          max={stops.length - 1}
          value={Math.max(
            0,
            stops.findLastIndex((stop) => stop <= value),
          )}
          onInput={(event) => onChange(stops[event.currentTarget.valueAsNumber])}
        />
      )}
      {draft?.problem && <Message kind="error">{draft.problem}</Message>}
    </div>
  );
}

export function Seed({ value, onChange }: Pick<Props<number>, "value" | "onChange">) {
  return (
    <div class="seed">
      <Setting label="Seed" notation={plain} value={value} onChange={onChange} />
      <button type="button" onClick={() => onChange(Number.isSafeInteger(value + 1) ? value + 1 : 1)}>
        Next seed
      </button>
    </div>
  );
}

/** Round values from one power of ten to another, for a slider on a logarithmic scale. */
export function decades(from: number, to: number): number[] {
  const stops = [];
  for (let power = from; power < to; power++)
    stops.push(...[1, 2, 3, 5, 7].map((digit) => Number(`${digit}e${power}`)));
  return [...stops, Number(`1e${to}`)];
}
