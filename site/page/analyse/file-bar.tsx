import { useEffect, useRef } from "preact/hooks";
import type { FitOptions } from "../../module/index.ts";
import { Select } from "../ui/controls.tsx";
import { Icon } from "../ui/icon.tsx";
import type { Session, Shown } from "./session.ts";

export interface FileBarProps {
  shown: Shown;
  wanted?: FitOptions;
  session: Session;
  onChoose(): void;
  onPaste(): void;
}

const formatNames: Record<string, string> = {
  json: "JSON records",
  rawstats: "ntpd rawstats",
  chrony: "chrony log",
  irtt: "irtt result",
  pcap: "packet capture",
};

export function FileBar({ shown, wanted, session, onChoose, onPaste }: FileBarProps) {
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
    `read as ${detected.gzipped ? "gzipped " : ""}${formatNames[detected.format] ?? detected.format}`,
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

function SourcePicker({
  shown: { result },
  wanted,
  session,
}: Pick<FileBarProps, "shown" | "wanted" | "session">) {
  if (result.sourceCount === 1) return null;
  return (
    <Select
      label="Source"
      value={wanted?.source ?? result.source}
      choices={result.sources.map(({ name }) => [name, name || "(unnamed)"])}
      onChange={(source) => session.refit({ source })}
    />
  );
}
