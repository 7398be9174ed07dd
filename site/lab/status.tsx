import { Busy } from "../page/ui/job.tsx";
import { asSentence, Message } from "../page/ui/message.tsx";
import type { Live } from "./use-live.ts";

/** The progress of live work, or why what is drawn does not belong to the settings. */
export function Status({ live: { value, state, problem, job, run } }: { live: Live<unknown> }) {
  return (
    <div class="lab-status">
      {problem && (
        <Message kind="error">
          {asSentence(problem)} {value !== undefined && "What is drawn is from earlier settings."}
        </Message>
      )}
      {state === "cancelled" && (
        <Message kind="warning">
          Cancelled before the end.{" "}
          <button type="button" class="link" onClick={run}>
            Run again
          </button>
        </Message>
      )}
      <Busy job={job} />
    </div>
  );
}
