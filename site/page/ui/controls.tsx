import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";

interface Control<T> {
  label: string;
  value: T;
  onChange(value: T): void;
  /** A line under the control. */
  hint?: string | undefined;
}

export type Choice<T extends string = string> = readonly [value: T, label: string];

interface FieldProps {
  label: string;
  hint: string | undefined;
  hideLabel?: boolean | undefined;
  children(attributes: { id: string; "aria-describedby": string | undefined }): ComponentChildren;
}

export function Field({ label, hint, hideLabel, children }: FieldProps) {
  const id = useId();
  return (
    <div class="field">
      <label for={id} class={hideLabel ? "visually-hidden" : undefined}>
        {label}
      </label>
      {children({ id, "aria-describedby": hint && `${id}-hint` })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export function Select<T extends string>(
  props: Control<T> & { choices: readonly Choice<T>[]; hideLabel?: boolean },
) {
  return (
    <Field label={props.label} hint={props.hint} hideLabel={props.hideLabel}>
      {(attributes) => (
        <select
          {...attributes}
          value={props.value}
          onChange={(event) => props.onChange(event.currentTarget.value as T)}
        >
          {props.choices.map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function TextField({
  label,
  hint,
  value,
  onChange,
  placeholder,
}: Control<string> & { placeholder?: string }) {
  return (
    <Field label={label} hint={hint}>
      {(attributes) => (
        <input
          {...attributes}
          type="text"
          autocomplete="off"
          spellcheck={false}
          placeholder={placeholder}
          value={value}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

export function Switch({ label, value, onChange }: Control<boolean>) {
  return (
    <label class="switch">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}

/** A section that opens on request, with a line on what it holds. */
export function Disclosure(props: {
  id: string;
  title: string;
  summary: string;
  open: boolean;
  onToggle(open: boolean): void;
  children: ComponentChildren;
}) {
  return (
    <details id={props.id} open={props.open} onToggle={(event) => props.onToggle(event.currentTarget.open)}>
      <summary>
        <h2>{props.title}</h2>
        <span>{props.summary}</span>
      </summary>
      {props.open && <div class="content">{props.children}</div>}
    </details>
  );
}

/** A table that scrolls sideways, by keyboard too, where the screen is too narrow for it. */
export function Table({ label, children }: { label: string; children: ComponentChildren }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a scrolling region must take the focus
    <section class="table" aria-label={label} tabIndex={0}>
      <table>{children}</table>
    </section>
  );
}
