import { useEffect, useState } from "preact/hooks";
import type { ColumnOption, Detected, Layout, ReadOptions } from "../../module/index.ts";
import type { Reading } from "../analyse/session.ts";
import { type Choice, Select, Switch } from "../ui/controls.tsx";
import { Form } from "../ui/form.tsx";
import { type ControlNames, control } from "../ui/prose.ts";
import { type ColumnEdit, ColumnEditor, describeColumns } from "./column-editor.tsx";
import {
  DialectFields,
  detect,
  dialectControls,
  dialectIn,
  dialectOf,
  dialectOptions,
} from "./dialect-fields.tsx";
import { formatName } from "./format-names.ts";
import { UnitSelect } from "./unit-select.tsx";

export const readingPanel = "Columns and format";

const labels = {
  columns: "Columns",
  format: "Format",
  unit: "Unit of all stamps",
  keepEpochs: "Keep epochs",
};

export const readingControls: ControlNames = {
  ...dialectControls,
  columns: `“${labels.columns}” menus`,
  format: control(labels.format, "menu"),
  "format=": "set it to Detect",
  unit: control(labels.unit, "menu"),
  keepEpochs: control(labels.keepEpochs, "switch"),
};

/** How a file was read, as each control's label and value. */
export function readingOf({ format, layout }: Detected, { keepEpochs }: ReadOptions): string[][] {
  const table = layout ? [[labels.columns, describeColumns(layout)], ...dialectIn(layout)] : [];
  return [[labels.format, formatName(format)], ...table, [labels.keepEpochs, keepEpochs ? "on" : ""]];
}

interface Props {
  reading: Reading;
  layout: Layout | null;
  /** The format that was found, if the file could be read. */
  format?: string;
  onApply(options: ReadOptions): void;
}

/** Shows all that was detected in a file, and lets each part be overridden. */
export function ReadingForm({ reading: { readOptions, formats }, layout, format, onApply }: Props) {
  const [draft, setDraft] = useState(() => draftOf(readOptions));
  useEffect(() => setDraft(draftOf(readOptions)), [readOptions]);
  const change = (part: Partial<Draft>) => setDraft({ ...draft, ...part });
  const onEdit = (index: number, edit: ColumnEdit) =>
    change({ edits: { ...draft.edits, [index]: { ...draft.edits[index], ...edit } } });
  const onUnit = (unit: string) => {
    const rolesOnly = Object.entries(draft.edits).map(([index, { unit: _, ...role }]) => [index, role]);
    change({ unit, edits: Object.fromEntries(rolesOnly) });
  };
  const applySuggestion = (layout: Layout) => {
    const edits = layout.columns.map(({ suggestedRole: role }, i) => ({
      ...draft.edits[i],
      ...(role && { role }),
    }));
    onApply({ ...readOptions, columns: columnOptions(edits, layout) });
  };
  const isOverridden = Object.values(readOptions).some((value) => value !== undefined);
  const reset = isOverridden ? { label: "Detect everything", action: () => onApply({}) } : undefined;
  const formatChoices = formats.map((name): Choice => [name, name]);
  // A tool's own format has no columns or delimiters to set.
  const mayBeTable = Boolean(layout) || !format || ["table", "json"].includes(draft.format);

  return (
    <Form
      submitLabel="Read again"
      onSubmit={() => onApply(optionsOf(draft, readOptions, layout))}
      reset={reset}
    >
      {layout?.columns.some(({ role, suggestedRole = role }) => suggestedRole !== role) && (
        <div>
          <button type="button" class="primary" onClick={() => applySuggestion(layout)}>
            Use the order that fits
          </button>
        </div>
      )}
      {layout && layout.columns.length > 0 && (
        <section class="stack" aria-label={labels.columns}>
          <p class="hint">
            <b>{labels.columns}.</b> Correct any role or unit, then read the file again. Two columns with one
            role are added up, as seconds and nanoseconds are.
          </p>
          <ColumnEditor layout={layout} edits={draft.edits} onEdit={onEdit} />
        </section>
      )}
      <div class="fields">
        <Select
          label={labels.format}
          value={draft.format}
          choices={[["", detect(readOptions.format ? undefined : format)], ...formatChoices]}
          onChange={(format) => change({ format })}
        />
        {mayBeTable && (
          <>
            <UnitSelect label={labels.unit} value={draft.unit} onChange={onUnit} />
            <DialectFields
              value={draft.dialect}
              layout={layout}
              onChange={(dialect) => change({ dialect })}
            />
          </>
        )}
      </div>
      {mayBeTable && (
        <Switch
          label={`${labels.keepEpochs}: leave the 70 years between NTP and Unix time in the offset`}
          value={draft.keepEpochs}
          onChange={(keepEpochs) => change({ keepEpochs })}
        />
      )}
    </Form>
  );
}

type Draft = ReturnType<typeof draftOf>;

function draftOf(options: ReadOptions) {
  const edits: Record<number, ColumnEdit> = {};
  for (const { column, ...edit } of options.columns ?? []) edits[Number(column) - 1] = edit;
  const { format = "", unit = "", keepEpochs = false } = options;
  return { format, unit, keepEpochs, edits, dialect: dialectOf(options) };
}

function optionsOf(draft: Draft, before: ReadOptions, layout: Layout | null): ReadOptions {
  const options = {
    ...dialectOptions(draft.dialect),
    format: draft.format || undefined,
    unit: draft.unit || undefined,
    keepEpochs: draft.keepEpochs || undefined,
  };
  // Where the rows are split anew, the old columns are gone.
  const isResplit = options.delimiter !== before.delimiter || options.format !== before.format;
  return { ...options, columns: isResplit || !layout ? undefined : columnOptions(draft.edits, layout) };
}

/** Once one role is set, all are sent as shown, or detection might give the others new ones. */
function columnOptions(edits: Draft["edits"], layout: Layout): ColumnOption[] | undefined {
  const setsRoles = Object.values(edits).some(({ role }) => role);
  const options = layout.columns.flatMap(({ role }, index) => {
    const option: ColumnOption = { column: String(index + 1) };
    if (setsRoles) option.role = edits[index]?.role ?? role;
    if (edits[index]?.unit) option.unit = edits[index].unit;
    return option.role || option.unit ? [option] : [];
  });
  return options.length > 0 ? options : undefined;
}
