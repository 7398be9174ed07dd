import { useEffect, useState } from "preact/hooks";
import type { RetimePreview, RetimeReport } from "../../module/index.ts";
import type { Shown } from "../analyse/session.ts";
import { download, stem } from "../ui/download.ts";
import { Icon } from "../ui/icon.tsx";
import { Busy, useJob } from "../ui/job.tsx";
import { asSentence, Message } from "../ui/message.tsx";
import { namesControl, type Prose, proseOf, unbroken, withControls } from "../ui/prose.ts";
import {
  blank,
  clockNamesIn,
  furtherControls,
  moreOptions,
  optionsOf,
  RetimeFields,
  retimeControls,
} from "./retime-fields.tsx";
import { Preview } from "./retime-preview.tsx";

/** A file up to this size is retimed on trial, so that its warnings show before the download. */
const maxTrialBytes = 2e6;

export function RetimeForm({ shown: { engine, fitId, detected }, file }: { shown: Shown; file: File }) {
  const [draft, setDraft] = useState(blank);
  const [preview, setPreview] = useState<RetimePreview>();
  const [problem, setProblem] = useState<Prose>();
  const [report, setReport] = useState<Pick<RetimeReport, "notes"> & { summary?: string }>();
  const [wantsMore, setWantsMore] = useState(false);
  const previewing = useJob();
  const retiming = useJob();
  const onError = (error: unknown): undefined => void setProblem(proseOf(error));

  useEffect(() => {
    retiming.cancel();
    setReport(undefined);
    previewing
      .run(`Reading ${file.name}`, async (work) => {
        const request = { fitId, file, options: optionsOf(draft) };
        const preview = await engine.run("previewRetime", request, work);
        const isTried = !preview.problem && file.size <= maxTrialBytes;
        return {
          preview,
          notes: isTried ? (await engine.run("retime", request, work)).notes : preview.notes,
        };
      })
      .then((next) => {
        if (!next) return;
        setPreview(next.preview);
        const { problem: text, problemMarkup: markup } = next.preview;
        setProblem(text ? { text, markup } : undefined);
        setReport({ notes: next.notes });
      }, onError);
  }, [engine, fitId, file, draft]);

  useEffect(() => {
    if (problem && namesControl(problem, furtherControls)) setWantsMore(true);
  }, [problem]);

  const save = async () => {
    const retimed = await retiming
      .run(`Retiming ${file.name}`, (work) =>
        engine.run("retime", { fitId, file, options: optionsOf(draft) }, work),
      )
      .catch(onError);
    if (!retimed) return;
    setReport(retimed);
    const extension = /\.(tsv|txt|log|dat)(\.gz)?$/i.exec(file.name)?.[1] ?? "csv";
    download(retimed.file, `${stem(file.name)}-${retimed.to}-time.${extension}`);
  };

  return (
    <>
      <RetimeFields
        draft={draft}
        preview={preview}
        clocks={clockNamesIn(detected.layout)}
        wantsMore={wantsMore}
        onChange={setDraft}
      />
      {preview && <Preview preview={preview} />}
      {problem && <Message kind="error">{asSentence(withControls(problem, retimeControls))}</Message>}
      <div class="warnings" id="retime-report" role="status">
        {report?.summary && <p>{unbroken(report.summary)}</p>}
        {report?.notes.map(({ text, markup, warning }) => (
          <Message key={text} kind={warning ? "warning" : "note"}>
            {withControls({ text, markup }, retimeControls)}
          </Message>
        ))}
      </div>
      <div class="row">
        <button type="button" class="primary" disabled={!preview || Boolean(problem)} onClick={save}>
          <Icon name="download" /> Download the retimed file
        </button>
        <button
          type="button"
          class="quiet"
          aria-expanded={wantsMore}
          onClick={() => setWantsMore(!wantsMore)}
        >
          {wantsMore ? "Fewer options" : moreOptions}
        </button>
      </div>
      <Busy job={previewing} floating />
      <Busy job={retiming} floating />
    </>
  );
}
