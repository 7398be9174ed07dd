import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { ClockEvent, FitOptions } from "../../module/index.ts";
import { counted } from "../chart/units.ts";
import { Select } from "../ui/controls.tsx";
import { download, stem } from "../ui/download.ts";
import { Icon } from "../ui/icon.tsx";
import { Busy, useJob } from "../ui/job.tsx";
import { Answer } from "./answer.tsx";
import { ChartDeck } from "./chart-deck.tsx";
import { methodNames, methods } from "./methods.ts";
import { ReadingForm } from "./reading-form.tsx";
import { Retime } from "./retime.tsx";
import type { Session, Shown } from "./session.ts";
import { SettingsForm } from "./settings-form.tsx";
import { Sources } from "./sources.tsx";

interface Props {
  shown: Shown;
  wanted?: FitOptions;
  session: Session;
}

const panels = { reading: "Columns and format", settings: "Settings", retime: "Retime a file" };

type Panel = keyof typeof panels;

export function ResultView(props: Props & { isRefused: boolean; onChoose(): void; onPaste(): void }) {
  const { shown, session } = props;
  const [panel, setPanel] = useState<Panel>();
  // Wrapped, so that asking for the same event again is a change.
  const [spotlight, setSpotlight] = useState<{ event: ClockEvent }>();
  const opened = useRef<HTMLElement>(null);
  useEffect(() => {
    opened.current?.scrollIntoView({ block: "nearest" });
  }, [panel]);
  const toggle = (name: Panel) => (
    <button
      type="button"
      aria-expanded={panel === name}
      onClick={() => setPanel(panel === name ? undefined : name)}
    >
      {panels[name]}
    </button>
  );
  return (
    <div class="stack">
      <FileBar {...props} />
      <section class="card stack" aria-label="Answer">
        <Answer
          result={shown.result}
          readingDoubts={shown.detected.layout ? shown.detected.notes : []}
          onCheckColumns={() => setPanel("reading")}
          onShowEvent={(event) => setSpotlight({ event })}
        />
      </section>
      <div class="toolbar">
        <div class="row">
          <Select
            label="Method"
            value={props.wanted?.method ?? shown.result.method}
            choices={methodNames.map((name) => [name, `${name}: ${methods[name]}`])}
            onChange={(method) => session.refit({ method })}
          />
          {toggle("reading")}
          {toggle("settings")}
        </div>
        <div class="row">
          {toggle("retime")}
          <Downloads shown={shown} session={session} />
        </div>
      </div>
      {panel && !(panel === "reading" && props.isRefused) && (
        <section class="panel card stack" ref={opened} id={panel} aria-label={panels[panel]}>
          {panel === "reading" && (
            <ReadingForm
              reading={shown}
              layout={shown.detected.layout}
              format={shown.detected.format}
              onApply={(options) => session.reread(shown.file, options)}
            />
          )}
          {panel === "settings" && (
            <SettingsForm shown={shown} onApply={(options) => session.refit(options)} />
          )}
          {panel === "retime" && <Retime shown={shown} />}
        </section>
      )}
      <ChartDeck key={shown.loadId} shown={shown} spotlight={spotlight} />
      {shown.result.sourceCount > 1 && (
        <Sources shown={shown} onPick={(source) => session.refit({ source })} />
      )}
    </div>
  );
}

function FileBar({
  shown,
  wanted,
  session,
  onChoose,
  onPaste,
}: Props & { onChoose(): void; onPaste(): void }) {
  const { file, detected, result } = shown;
  const heading = useRef<HTMLHeadingElement>(null);
  // Reading starts again at the top for each new file.
  useEffect(() => {
    heading.current?.focus();
    scrollTo(0, 0);
  }, [file]);
  const facts = [
    result.summary.extent,
    result.summary.start && `from ${result.summary.start}`,
    `read as ${detected.gzipped ? "gzipped " : ""}${detected.format}`,
  ];
  return (
    <div class="file-bar">
      <div>
        <h1 ref={heading} tabIndex={-1} aria-describedby="verdict">
          {file.name}
        </h1>
        <p class="hint" id="extent">
          {facts.filter(Boolean).join(" · ")}
        </p>
      </div>
      <SourcePicker shown={shown} wanted={wanted} session={session} />
      <div class="row">
        <button type="button" onClick={onChoose}>
          <Icon name="open" /> Choose a file
        </button>
        <button type="button" onClick={onPaste}>
          Paste text
        </button>
        <button type="button" class="quiet" onClick={() => session.close()}>
          Start over
        </button>
      </div>
    </div>
  );
}

function SourcePicker({ shown: { result }, wanted, session }: Props) {
  if (result.sourceCount === 1) return null;
  return (
    <Select
      label="Source"
      value={wanted?.source ?? result.source}
      choices={result.sources.map(({ name, exchanges }) => [
        name,
        `${name} (${counted(exchanges, "exchange")})`,
      ])}
      onChange={(source) => session.refit({ source })}
    />
  );
}

function Downloads({ shown: { engine, fitId, file }, session }: Props) {
  // Not the session's job, or an export would cancel a load.
  const job = useJob();
  // An export ends with its fit.
  useLayoutEffect(() => () => job.cancel(), [fitId]);
  const save = async (format: "csv" | "json") => {
    const blob = await job
      .run(`Writing the ${format.toUpperCase()}`, (work) => engine.run(format, fitId, work))
      .catch((error) => session.fail("The download failed", error));
    if (blob) download(blob, `${stem(file.name)}-offset.${format}`);
  };
  return (
    <>
      <button
        type="button"
        aria-label="Download CSV"
        title="One row for each exchange"
        onClick={() => save("csv")}
      >
        <Icon name="download" /> CSV
      </button>
      <button
        type="button"
        aria-label="Download JSON"
        title="The result without its rows"
        onClick={() => save("json")}
      >
        <Icon name="download" /> JSON
      </button>
      <Busy job={job} floating />
    </>
  );
}
