import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Report } from "../../module/index.ts";
import type { ViewRequest } from "../worker/log-tasks.ts";
import { messageOf } from "../worker/protocol.ts";
import type { View } from "../worker/view.ts";
import type { Shown } from "./session.ts";

interface Viewed {
  request?: ViewRequest;
  /** The result that `view` belongs to. It lags behind the shown one for a moment. */
  result?: Report;
  view?: View;
  error?: string;
}

/** Fetches the view for a request. Requests made while the worker is busy are skipped, but for the last. */
export function useView({ engine, result }: Shown, request: ViewRequest) {
  const [viewed, setViewed] = useState<Viewed>({});
  const queue = useRef(Promise.resolve());
  useLayoutEffect(() => {
    let isWanted = true;
    queue.current = queue.current.then(async () => {
      if (!isWanted) return;
      const outcome = await engine.run("view", request).then(
        (view) => ({ result, view }),
        (error) => ({ error: messageOf(error) }),
      );
      if (isWanted) setViewed({ ...outcome, request });
    });
    return () => {
      isWanted = false;
    };
  }, [engine, result, request]);
  return { ...viewed, isBusy: viewed.request !== request };
}
