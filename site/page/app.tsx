import { useLayoutEffect, useState } from "preact/hooks";
import { Lab } from "../lab/lab.tsx";
import { isLabLink } from "../lab/link.ts";
import { Analyse } from "./analyse/analyse.tsx";
import { Help } from "./help/help.tsx";
import { isHelpLink } from "./help/manual.ts";

export function App() {
  const [fragment, setFragment] = useState(location.hash);
  const inLab = isLabLink(fragment);
  const inHelp = isHelpLink(fragment);
  // The lab keeps its settings in the fragment, and coming back to it should find them.
  const [labAddress, setLabAddress] = useState("#lab");
  // An ordinary effect waits for the first paint, and would miss a change of address before that.
  useLayoutEffect(() => {
    const follow = ({ oldURL }: HashChangeEvent) => {
      const { hash } = new URL(oldURL);
      if (isLabLink(hash)) setLabAddress(hash);
      setFragment(location.hash);
    };
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);

  return (
    <>
      <header class="masthead">
        <span class="wordmark">
          <svg viewBox="0 0 24 24" aria-hidden="true">
            <rect width="24" height="24" rx="6" />
            <path d="M5 17h14M5 7h14M7 17l4-10m2 0 4 10" />
          </svg>
          clockfit
        </span>
        <nav aria-label="Views">
          <a href="#analyse" aria-current={inLab || inHelp ? undefined : "page"}>
            Analyse
          </a>
          <a
            href={inLab ? "#lab" : labAddress}
            aria-current={inLab ? "page" : undefined}
            onClick={(event) => inLab && event.preventDefault()}
          >
            Lab
          </a>
          <a href="#help" aria-current={inHelp ? "page" : undefined}>
            Help
          </a>
        </nav>
      </header>
      <main>
        <div hidden={inLab || inHelp}>
          <Analyse />
        </div>
        {inLab && <Lab />}
        {inHelp && <Help fragment={fragment} />}
      </main>
      <footer class="colophon">
        Everything is computed in this browser, and nothing is uploaded. The methods build on Ahmad, Zennaro,
        Serpedin and Vangelista,{" "}
        <cite>
          Time-varying Clock Offset Estimation in Two-way Timing Message Exchange in Wireless Sensor Networks
          Using Factor Graphs
        </cite>
        .
      </footer>
    </>
  );
}
