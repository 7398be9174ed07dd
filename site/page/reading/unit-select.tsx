import { type Choice, Select, TextField } from "../ui/controls.tsx";

const units: Choice[] = [
  ["s", "seconds"],
  ["ms", "milliseconds"],
  ["us", "microseconds"],
  ["ns", "nanoseconds"],
  ["ps", "picoseconds"],
  ["fs", "femtoseconds"],
  ["Hz", "ticks of a counter"],
];

interface Props {
  label: string;
  /** As Go takes it, such as "ms" or "32768Hz". It is empty if it is left to be detected. */
  value: string;
  onChange(unit: string): void;
  hint?: string;
  hideLabel?: boolean;
}

export function UnitSelect({ value, onChange, ...field }: Props) {
  const isRate = /hz$/i.test(value);
  const choices: Choice[] = [["", "Detect the unit"], ...units];
  return (
    <div class="field">
      <Select {...field} value={isRate ? "Hz" : value} choices={choices} onChange={onChange} />
      {isRate && (
        <TextField
          label="Ticks a second"
          placeholder="32768"
          value={value.slice(0, -2)}
          onChange={(rate) => onChange(`${rate.trim().replace(/hz$/i, "")}Hz`)}
        />
      )}
    </div>
  );
}
