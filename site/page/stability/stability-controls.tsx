import { useEffect, useRef, useState } from "preact/hooks";
import type { MaskChoice, StabilityOptions } from "../../module/index.ts";
import { type Choice, FileInput, Select, Switch, TextField } from "../ui/controls.tsx";
import { parseDuration } from "../ui/numbers.ts";
import { type ControlNames, control } from "../ui/prose.ts";
import type { Engine } from "../worker/engine.ts";
import { messageOf } from "../worker/protocol.ts";

/** The choices that only some inputs have. */
export interface Offers {
  packets: boolean;
  interval: boolean;
}

const labels = {
  series: "Series",
  window: "Selection window",
  interval: "Interval",
  keepSteps: "Keep steps",
  mask: "Mask",
};

export const stabilityControls: ControlNames = {
  series: control(labels.series, "menu"),
  window: control(labels.window, "field"),
  interval: control(labels.interval, "field"),
  keepSteps: control(labels.keepSteps, "switch"),
  mask: control(labels.mask, "menu"),
};

interface Props {
  engine: Engine;
  offers: Offers;
  value: StabilityOptions;
  onChange(change: (before: StabilityOptions) => StabilityOptions): void;
}

export function StabilityControls({ engine, offers, value, onChange }: Props) {
  const set = (changes: StabilityOptions) => onChange((before) => ({ ...before, ...changes }));
  return (
    <div class="controls">
      {offers.packets && (
        <Select
          label={labels.series}
          value={value.series ?? "raw"}
          choices={[
            ["raw", "Raw offsets"],
            ["selected", "Fastest packets"],
          ]}
          onChange={(series) => set({ series, window: undefined })}
        />
      )}
      {offers.packets && value.series === "selected" && (
        <DurationField
          label={labels.window}
          placeholder="16 exchanges"
          onChange={(window) => set({ window })}
        />
      )}
      {offers.interval && (
        <DurationField
          label={labels.interval}
          placeholder="From the log"
          onChange={(interval) => set({ interval })}
        />
      )}
      <MaskPicker engine={engine} onChange={set} />
      <Switch
        label={labels.keepSteps}
        value={value.keepSteps ?? false}
        onChange={(keepSteps) => set({ keepSteps })}
      />
    </div>
  );
}

/** Passes on each text that can be read, and says what is wrong with another once the field is left. */
function DurationField(props: { label: string; placeholder: string; onChange(seconds?: number): void }) {
  const [{ text, problem }, setTyped] = useState({ text: "", problem: "" });
  const [isLeft, setLeft] = useState(false);
  const onChange = (text: string) => {
    setLeft(false);
    try {
      props.onChange(parseDuration(props.label, text));
      setTyped({ text, problem: "" });
    } catch (error) {
      setTyped({ text, problem: messageOf(error) });
    }
  };
  const shown = (isLeft && problem) || undefined;
  return (
    <TextField
      {...props}
      value={text}
      hint={shown}
      invalid={Boolean(shown)}
      onChange={onChange}
      onBlur={() => setLeft(true)}
    />
  );
}

const ownMask = "file";

/** Far more than a mask may hold, so that Go can say so, but not a whole log chosen by mistake. */
const mostMaskBytes = 1 << 20;

function MaskPicker({ engine, onChange }: { engine: Engine; onChange(changes: StabilityOptions): void }) {
  const [masks, setMasks] = useState<readonly MaskChoice[]>([]);
  const [name, setName] = useState("");
  const [fileName, setFileName] = useState("");
  const chooser = useRef<HTMLInputElement>(null);
  // A closed worker has no list, and its card is about to go.
  useEffect(() => void engine.run("masks", undefined).then(setMasks, () => {}), [engine]);
  const choose = (name: string) => {
    setName(name);
    setFileName("");
    onChange({ mask: name === ownMask ? undefined : name, maskText: undefined });
  };
  const read = async (file: File) => {
    // The newline keeps an empty file from passing for no mask.
    onChange({ maskText: `${await file.slice(0, mostMaskBytes).text()}\n` });
    setFileName(file.name);
  };
  const choices: Choice[] = [
    ["", "None"],
    ...masks.map(({ name, title }): Choice => [name, title]),
    [ownMask, "Your own, from a file"],
  ];
  return (
    <>
      <Select label={labels.mask} value={name} choices={choices} onChange={choose} />
      {name === ownMask && (
        <div class="row">
          <FileInput label="Mask file" inputRef={chooser} onFile={read} />
          <button type="button" onClick={() => chooser.current?.click()}>
            Choose a mask file
          </button>
          <span class="hint">{fileName || "It has a line such as “mtie 10s 50ns” for each corner."}</span>
        </div>
      )}
    </>
  );
}
