import { useEffect, useState } from "preact/hooks";
import type { RetimeOptions, RetimePreview, RetimeReport } from "../../module/index.ts";
import { type Choice, Select, Table, TextField } from "../ui/controls.tsx";
import { download, stem } from "../ui/download.ts";
import { Icon } from "../ui/icon.tsx";
import { Busy, useJob } from "../ui/job.tsx";
import { asSentence, Message } from "../ui/message.tsx";
import { parseNumber } from "../ui/numbers.ts";
import { messageOf } from "../worker/protocol.ts";
import { previewRows } from "./column-editor.tsx";
import { type Dialect, DialectFields, dialectOptions } from "./dialect-fields.tsx";
import type { Shown } from "./session.ts";
import { UnitSelect } from "./unit-select.tsx";

const blank = {
  column: "",
  to: "remote" as "remote" | "local",
  unit: "",
  epoch: "",
  zone: "",
  decimals: "",
  dialect: {} as Dialect,
};

type Draft = typeof blank;

const directions: Choice<Draft["to"]>[] = [
  ["remote", "from the local clock to the remote"],
  ["local", "from the remote clock to the local"],
];

const epochs: Choice[] = [
  ["", "Detect"],
  ["unix", "1970 (Unix)"],
  ["ntp", "1900 (NTP)"],
  ["log", "The same as in the log"],
];

export function RetimeForm({ shown: { engine, fitId }, file }: { shown: Shown; file: File }) {
  const [draft, setDraft] = useState(blank);
  const [preview, setPreview] = useState<RetimePreview>();
  const [problem, setProblem] = useState("");
  const [report, setReport] = useState<RetimeReport>();
  const [wantsMore, setWantsMore] = useState(false);
  const previewing = useJob();
  const retiming = useJob();
  const onError = (error: unknown): undefined => void setProblem(messageOf(error));

  useEffect(() => {
    retiming.cancel();
    setReport(undefined);
    previewing
      .run(`Reading ${file.name}`, (work) =>
        engine.run("previewRetime", { fitId, file, options: optionsOf(draft) }, work),
      )
      .then((next) => {
        if (!next) return;
        setPreview(next);
        setProblem(next.problem);
      }, onError);
  }, [engine, fitId, file, draft]);

  const save = async () => {
    const retimed = await retiming
      .run(`Retiming ${file.name}`, (work) =>
        engine.run("retime", { fitId, file, options: optionsOf(draft) }, work),
      )
      .catch(onError);
    if (!retimed) return;
    setReport(retimed);
    const extension = /\.(tsv|txt|log|dat)(\.gz)?$/i.exec(file.name)?.[1] ?? "csv";
    download(retimed.file, `${stem(file.name)}-${draft.to}-time.${extension}`);
  };

  const field = <Name extends Exclude<keyof Draft, "dialect">>(name: Name, label: string) => ({
    label,
    value: draft[name],
    onChange: (value: Draft[Name]) => setDraft({ ...draft, [name]: value }),
  });
  const columns =
    preview?.columns.map(({ name }, i): Choice => [String(i + 1), name || `Column ${i + 1}`]) ?? [];
  const column = draft.column || String(preview?.column || "");
  return (
    <>
      <div class="fields wide">
        <Select
          {...field("column", "Time column")}
          value={column}
          choices={column ? columns : [["", "Choose one"], ...columns]}
        />
        <Select {...field("to", "Move its times")} choices={directions} />
        {(preview?.unit || draft.unit || preview?.columns[Number(column) - 1]?.notation === "number") && (
          <UnitSelect {...field("unit", "Unit")} value={draft.unit || (preview?.unit ?? "")} />
        )}
      </div>
      {wantsMore && (
        <div class="fields">
          <Select {...field("epoch", "Epoch")} choices={epochs} />
          <TextField
            {...field("zone", "Zone")}
            placeholder="+00:00"
            hint="For dates and times that state none."
          />
          <TextField
            {...field("decimals", "Decimals")}
            placeholder="As in the file"
            hint="The least number to write."
          />
          <DialectFields value={draft.dialect} onChange={(dialect) => setDraft({ ...draft, dialect })} />
        </div>
      )}
      {preview && <Preview preview={preview} to={draft.to} />}
      {problem && <Message kind="error">{asSentence(problem)}</Message>}
      <div class="row">
        <button type="button" class="primary" disabled={!preview || problem !== ""} onClick={save}>
          <Icon name="download" /> Download the retimed file
        </button>
        <button
          type="button"
          class="quiet"
          aria-expanded={wantsMore}
          onClick={() => setWantsMore(!wantsMore)}
        >
          {wantsMore ? "Fewer" : "More"} options
        </button>
      </div>
      <Busy job={previewing} floating />
      <Busy job={retiming} floating />
      <div class="warnings" id="retime-report" role="status">
        {report && <p>{report.summary}</p>}
        {report?.notes.map(({ text, warning }) => (
          <Message key={text} kind={warning ? "warning" : "note"}>
            {text}
          </Message>
        ))}
      </div>
    </>
  );
}

function optionsOf({ dialect, decimals, ...texts }: Draft): RetimeOptions {
  const given = Object.entries(texts).filter(([, text]) => text !== "");
  return {
    ...Object.fromEntries(given),
    ...dialectOptions(dialect),
    decimals: parseNumber("Decimals", decimals),
  };
}

/** The columns shown on each side of the time column. */
const neighbours = 4;

function Preview({ preview: { columns, column, rows }, to }: { preview: RetimePreview; to: string }) {
  const near = [...columns.keys()].filter((i) => Math.abs(i + 1 - Math.max(column, 1)) <= neighbours);
  return (
    <div class="preview">
      <Table label="First rows of the file to retime">
        <thead>
          <tr>
            <th class="number">Line</th>
            {near.map((i) => [
              <th key={i}>
                <b>{columns[i].name || `Column ${i + 1}`}</b>
              </th>,
              i + 1 === column && (
                <th key="retimed" class="chosen">
                  <b>→ on the {to} clock</b>
                </th>
              ),
            ])}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, previewRows).map(({ line, cells, retimed }) => (
            <tr key={line}>
              <th scope="row" class="number">
                {line}
              </th>
              {near.map((i) => [
                <td key={i} class={i + 1 === column ? undefined : "unused"}>
                  {cells[i]}
                </td>,
                i + 1 === column && (
                  <td key="retimed" class="chosen">
                    {retimed}
                  </td>
                ),
              ])}
            </tr>
          ))}
        </tbody>
      </Table>
    </div>
  );
}
