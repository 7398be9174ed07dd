import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../page/worker/protocol.ts";
import { isLabLink, readLink, writeLink } from "./link.ts";
import type { Settings } from "./settings.ts";

/** In milliseconds. Browsers refuse a page that rewrites its address much more often. */
const addressPause = 350;

interface State {
  settings: Settings;
  /** Why the address could not be read. It then stays as it is until a setting changes. */
  linkProblem?: string;
}

function fromAddress(defaults: Settings): State {
  try {
    return { settings: readLink(location.hash) ?? defaults };
  } catch (error) {
    return { settings: defaults, linkProblem: messageOf(error) };
  }
}

/** The settings, kept in step with the address in both directions. */
export function useSettings(defaults: Settings) {
  const [state, setState] = useState(() => fromAddress(defaults));
  const lastWrite = useRef(-Infinity);
  const timer = useRef(0);

  useLayoutEffect(() => {
    const follow = () => {
      clearTimeout(timer.current);
      if (isLabLink(location.hash)) setState(fromAddress(defaults));
    };
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, [defaults]);

  useEffect(() => {
    if (state.linkProblem) return;
    const address = location.hash;
    const write = () => {
      lastWrite.current = performance.now();
      if (isLabLink(address) && location.hash === address)
        history.replaceState(null, "", writeLink(state.settings));
    };
    timer.current = window.setTimeout(
      write,
      Math.max(0, lastWrite.current + addressPause - performance.now()),
    );
    return () => clearTimeout(timer.current);
  }, [state]);

  const change = (changes: Partial<Settings>) =>
    setState(({ settings }) => ({ settings: { ...settings, ...changes } }));
  return { ...state, change };
}
