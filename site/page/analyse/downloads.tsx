import { useLayoutEffect } from "preact/hooks";
import { download, stem } from "../ui/download.ts";
import { Icon } from "../ui/icon.tsx";
import { Busy, useJob } from "../ui/job.tsx";
import type { Session, Shown } from "./session.ts";

export function Downloads({ shown: { engine, fitId, file }, session }: { shown: Shown; session: Session }) {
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
