import { useEffect, useState } from "preact/hooks";
import type { Report } from "../../module/index.ts";
import { useJob } from "../ui/job.tsx";
import { messageOf, stage, type Work } from "../worker/protocol.ts";

/** A report, or why there is none. */
type Outcome = { report: Report; error?: undefined } | { report?: undefined; error: string };

/** Gets a report for each name, one after the other, starting when the component appears. */
export function useReports<Name>(
  label: string,
  names: Name[],
  fetch: (name: Name, work: Work) => Promise<Report>,
) {
  const job = useJob();
  const [outcomes, setOutcomes] = useState(new Map<Name, Outcome>());
  // The component's key starts it afresh.
  useEffect(() => {
    job.run(label, async (work) => {
      for (const [i, name] of names.entries()) {
        const outcome = await fetch(name, stage(work, i / names.length, (i + 1) / names.length)).then(
          (report) => ({ report }),
          (error) => ({ error: messageOf(error) }),
        );
        work.signal.throwIfAborted();
        setOutcomes((known) => new Map(known).set(name, outcome));
      }
    });
  }, []);
  return { job, outcomes };
}
