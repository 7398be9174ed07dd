import { useMemo, useState } from "preact/hooks";
import type { Stability, StabilityOptions } from "../../module/index.ts";
import type { Range } from "../chart/range.ts";
import { download, useExportName } from "../ui/download.ts";
import { Icon } from "../ui/icon.tsx";
import { asSentence, Message } from "../ui/message.tsx";
import { unbroken, withControls } from "../ui/prose.ts";
import type { Engine } from "../worker/engine.ts";
import { StabilityCharts } from "./stability-charts.tsx";
import { type Offers, StabilityControls, stabilityControls } from "./stability-controls.tsx";
import { Figures, MaskVerdict, ValueTable } from "./stability-figures.tsx";
import { useStability } from "./use-stability.ts";

interface Props {
  engine: Engine;
  /** Left out for a bare column. */
  fitId?: number;
  /** Changes when a bare column is read again. */
  revision?: number;
  /** The zoomed range, if the charts are zoomed. */
  range: Range | undefined;
  offers: Offers;
  /** For a log so long that the work and its memory should wait until they are asked for. */
  onRequest?: boolean;
}

export function StabilityCard({ engine, fitId, revision, range, offers, onRequest }: Props) {
  const [chosen, setChosen] = useState<StabilityOptions>({});
  const [isAsked, setAsked] = useState(false);
  const isWanted = isAsked || !onRequest;
  const request = useMemo(() => {
    // Another source of the same file may have no packets.
    const packets = offers.packets ? {} : { series: undefined, window: undefined };
    return isWanted
      ? { fitId, options: { ...chosen, ...packets, from: range?.[0], to: range?.[1] } }
      : undefined;
  }, [isWanted, fitId, revision, chosen, range, offers.packets]);
  const { stability, error, progress, isBusy } = useStability(engine, request);
  return (
    <section
      class={isWanted ? "stability card stack" : "stability card stack screen-only"}
      id="stability"
      aria-labelledby="stability-title"
      aria-busy={isWanted && isBusy}
    >
      <header>
        <h2 id="stability-title">{range ? "Stability of the zoomed range" : "Stability"}</h2>
        {isWanted && isBusy && <progress ref={progress} aria-label="Computing the stability" />}
        {stability && <Exports stability={stability} />}
      </header>
      {isWanted ? (
        <>
          {stability && (
            <div>
              <p id="stability-sentence">{unbroken(stability.sentence)}</p>
              <p class="hint" id="stability-extent">
                From {unbroken(stability.extent)}.
              </p>
            </div>
          )}
          <StabilityControls engine={engine} offers={offers} value={chosen} onChange={setChosen} />
          <p id="stability-problem" role="status">
            {error && asSentence(withControls(error, stabilityControls))}
          </p>
          {stability && <Findings stability={stability} />}
        </>
      ) : (
        <div class="row">
          <button type="button" onClick={() => setAsked(true)}>
            Compute the stability
          </button>
          <span class="hint">Allan deviation, TDEV, MTIE and masks, for the range in view.</span>
        </div>
      )}
    </section>
  );
}

function Findings({ stability }: { stability: Stability }) {
  return (
    <>
      {stability.mask && <MaskVerdict mask={stability.mask} />}
      {stability.notes
        .filter(({ warning }) => warning)
        .map(({ text, markup }) => (
          <Message kind="warning" key={text}>
            {withControls({ text, markup }, stabilityControls)}
          </Message>
        ))}
      <StabilityCharts stability={stability} />
      <Figures stability={stability} />
      <ValueTable curves={stability.curves} />
    </>
  );
}

function Exports({ stability }: { stability: Stability }) {
  const name = useExportName("stability");
  return (
    <div class="row">
      {(["csv", "json"] as const).map((format) => (
        <button
          type="button"
          key={format}
          aria-label={`Download the stability as ${format.toUpperCase()}`}
          onClick={() => download(stability[format], `${name}.${format}`)}
        >
          <Icon name="download" /> {format.toUpperCase()}
        </button>
      ))}
    </div>
  );
}
