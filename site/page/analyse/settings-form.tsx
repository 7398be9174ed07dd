import { useEffect, useState } from "preact/hooks";
import type { FitOptions } from "../../module/index.ts";
import { TextField } from "../ui/controls.tsx";
import { Form } from "../ui/form.tsx";
import { durationText, parseDuration, parseNumber } from "../ui/numbers.ts";
import { type ControlNames, control, unbroken } from "../ui/prose.ts";
import type { Shown } from "./session.ts";

const settings = [
  {
    name: "asymmetry",
    label: "Known asymmetry",
    hint: "Forward minus backward delay, such as 40 µs. It lowers the offset by half as much.",
    isDuration: true,
  },
  {
    name: "lambdaForward",
    label: "λ forward",
    hint: "Per second: 1 over the mean random delay.",
    isDuration: false,
  },
  { name: "lambdaBackward", label: "λ backward", hint: "The same for the way back.", isDuration: false },
  { name: "sigma", label: "σ", hint: "The random step at each exchange, such as 2 µs.", isDuration: true },
] as const;

export const settingsPanel = "Settings";

const [asymmetry, forward, backward, sigma] = settings.map(({ label }) => control(label, "field"));

/** Messages name these just before σ, and so leave the panel to that. */
export const bothLambdas = `“${settings[1].label}” and “${settings[2].label}” fields`;

export const settingControls: ControlNames = {
  asymmetry,
  lambdaForward: forward,
  lambdaBackward: backward,
  sigma,
};

/** Each setting's label and value, which is empty if it is not set. */
export function settingsOf(options: FitOptions): string[][] {
  const texts = textsOf(options);
  return settings.map(({ name, label }) => [label, texts[name] || (name === "asymmetry" ? "none" : "")]);
}

export function SettingsForm({ shown, onApply }: { shown: Shown; onApply(options: FitOptions): void }) {
  const { fitOptions, result } = shown;
  const [texts, setTexts] = useState(() => textsOf(fitOptions));
  useEffect(() => setTexts(textsOf(fitOptions)), [fitOptions]);
  const offered = settings.filter(({ name }) => result.kind === "exchanges" || name === "asymmetry");
  const isSet = settings.some(({ name }) => fitOptions[name] !== undefined);
  const reset = isSet ? { label: "Clear", action: () => onApply(optionsOf({})) } : undefined;
  return (
    <Form submitLabel="Apply" onSubmit={() => onApply(optionsOf(texts))} reset={reset}>
      <div class="fields">
        {offered.map(({ name, label, hint }) => (
          <TextField
            key={name}
            label={label}
            hint={hint}
            placeholder={name === "asymmetry" ? "none" : "fitted to the log"}
            value={texts[name]}
            onChange={(text) => setTexts({ ...texts, [name]: text })}
          />
        ))}
      </div>
      <p class="hint" id="model">
        {unbroken(
          result.model?.text ??
            (result.summary.methods ||
              `λ and σ belong to the paper’s model. The ${result.method} method does not use them.`),
        )}
      </p>
    </Form>
  );
}

function optionsOf(texts: Record<string, string>): FitOptions {
  return Object.fromEntries(
    settings.map(({ name, label, isDuration }) => [
      name,
      (isDuration ? parseDuration : parseNumber)(label, texts[name]),
    ]),
  );
}

function textsOf(options: FitOptions): Record<string, string> {
  const entries = settings.map(({ name, isDuration }) => {
    const value = options[name];
    if (value === undefined || !isDuration) return [name, String(value ?? "")];
    return [name, durationText(value)];
  });
  return Object.fromEntries(entries);
}
