import { useEffect, useLayoutEffect, useState } from "preact/hooks";

type Screen = "first" | "result";

const screen = (): Screen | undefined => history.state?.screen;

const isInView = () => ["", "#analyse"].includes(location.hash);

/** For a file that comes from the lab or is dropped on the manual. Back then returns there. */
export function enterView(): void {
  if (isInView()) return;
  location.hash = "analyse";
  history.replaceState({ screen: "result" }, "");
}

/**
 * Gives a result an entry in the browser's history, so that Back returns to the first screen and Forward to the result.
 * `file` is that of the result, if there is one. Returns whether the user has gone back from it.
 */
export function useBack(file: unknown, onBack: () => void): boolean {
  const [isBack, setBack] = useState(false);
  useLayoutEffect(() => {
    const follow = () => {
      // The entries of the lab and the manual say nothing about this view.
      if (screen()) setBack(screen() === "first");
      if (screen() === "first") onBack();
    };
    addEventListener("popstate", follow);
    return () => removeEventListener("popstate", follow);
  }, []);
  useEffect(() => {
    setBack(false);
    if (!file || screen() === "result" || !isInView()) return;
    history.replaceState({ screen: "first" }, "");
    history.pushState({ screen: "result" }, "");
  }, [file]);
  return isBack;
}
