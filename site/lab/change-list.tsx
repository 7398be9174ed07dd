import { useRef } from "preact/hooks";
import type { Change } from "../module/index.ts";
import { type Choice, Select } from "../page/ui/controls.tsx";
import { Icon } from "../page/ui/icon.tsx";
import { duration, percent } from "./notations.ts";
import { Setting } from "./setting.tsx";
import { maxChanges } from "./settings.ts";

const kinds: Choice<Change["kind"]>[] = [
  ["remote-step", "Remote clock steps"],
  ["local-step", "Local clock steps"],
  ["route", "Both routes change"],
  ["forward-route", "Forward route changes"],
  ["backward-route", "Backward route changes"],
  ["gap", "Gap in the log"],
];

interface Props {
  changes: Change[];
  /** The size of a new change, which should stand out from the noise. */
  usualSize: number;
  onChange(changes: Change[]): void;
}

export function ChangeList({ changes, usualSize, onChange }: Props) {
  const addButton = useRef<HTMLButtonElement>(null);
  const edit = (i: number, edits: Partial<Change>) => onChange(changes.with(i, { ...changes[i], ...edits }));
  const remove = (i: number) => {
    onChange(changes.filter((_, other) => other !== i));
    addButton.current?.focus();
  };
  const isFull = changes.length >= maxChanges;
  const size = Number.isFinite(usualSize) ? Number(usualSize.toPrecision(1)) : 0;
  return (
    <>
      {changes.slice(0, maxChanges).map(({ kind, at, size }, i) => (
        <fieldset class="change fields" key={i} aria-label={`Change ${i + 1}`}>
          <div class="kind">
            <Select
              label="Kind"
              hideLabel
              value={kind}
              choices={kinds}
              onChange={(kind) => edit(i, { kind })}
            />
            <button
              type="button"
              class="quiet"
              aria-label={`Remove change ${i + 1}`}
              onClick={() => remove(i)}
            >
              <Icon name="close" />
            </button>
          </div>
          <Setting label="Size" notation={duration} value={size} onChange={(size) => edit(i, { size })} />
          <Setting label="Position (%)" notation={percent} value={at} onChange={(at) => edit(i, { at })} />
        </fieldset>
      ))}
      <button
        type="button"
        class="add-change"
        ref={addButton}
        aria-disabled={isFull}
        onClick={() => isFull || onChange([...changes, { kind: "remote-step", at: 0.5, size }])}
      >
        <Icon name="plus" /> Add a change
      </button>
    </>
  );
}
