import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { ClockEvent, Figure, Note, Report } from "../../module/index.ts";
import { fixed } from "../chart/units.ts";
import { onPaper } from "../report/paper.ts";
import { Message } from "../ui/message.tsx";
import { unbroken, withControls } from "../ui/prose.ts";
import { logControls } from "./log-controls.ts";
import { lastRowName } from "./rows.ts";

interface Props {
  result: Report;
  /** The warnings that other reading options might settle. */
  readingDoubts: Note[];
  onCheckColumns(): void;
  onShowEvent(event: ClockEvent): void;
}

/** The notes that the table of sources stands in for. */
const saidByTheSources = ["several-sources", "sources-differ"];

export function Answer({ result, readingDoubts, onCheckColumns, onShowEvent }: Props) {
  const { summary } = result;
  // One step matters more than any number of bad stamps.
  const events = [...result.events].sort(
    (a, b) => Number(a.kind === "bad-stamp") - Number(b.kind === "bad-stamp"),
  );
  const warnings = result.notes.filter((note) => note.warning);
  const master = result.notes.find(({ code }) => code === "ptp-master");
  const notes = result.notes
    .filter((note) => !note.warning && note !== master && !saidByTheSources.includes(note.code))
    .map((note) => withControls(note, logControls));
  if (result.errors) notes.push(unbroken(result.errors.text));
  return (
    <>
      <div class="answer">
        <div class="headline">
          <h2 class="label">
            Offset at the {lastRowName(result)}
            {result.combined
              ? ", from all sources"
              : result.sourceCount > 1 && `, from ${result.source || "the unnamed source"}`}
          </h2>
          <p class="figure" style={{ "--characters": summary.offset.value.length }}>
            <span id="offset" data-ns={result.offsetNs}>
              {unbroken(summary.offset.value)}
            </span>{" "}
            <small id="margin">{unbroken(summary.offset.margin)}</small>
          </p>
          <p id="verdict">{unbroken(summary.offset.sentence)}</p>
          <p class="hint">{unbroken(summary.certainty)}</p>
          {master && (
            <p class="hint" id="master">
              {master.text}
            </p>
          )}
        </div>
        <Quantity id="drift" label={`Drift at the ${lastRowName(result)}`} figure={summary.skew} />
        <Quantity id="asymmetry" label="Worst case from asymmetry" figure={summary.asymmetry} />
        <Quantity id="scatter" label="Scatter of the rows" figure={summary.scatter} />
      </div>
      {warnings.length > 0 && (
        <div class="warnings" id="warnings">
          {warnings.map(({ code, text, markup }) => (
            <Message kind="warning" key={text}>
              {withControls({ text, markup }, logControls)}{" "}
              {readingDoubts.some((doubt) => doubt.code === code) && (
                <button type="button" class="link" onClick={onCheckColumns}>
                  Check the columns
                </button>
              )}
            </Message>
          ))}
        </div>
      )}
      {result.events.length + notes.length > 0 && (
        <div class="findings">
          <ShortList id="events" title={summary.events} items={events}>
            {(event) => (
              <>
                {unbroken(event.text)}{" "}
                <button
                  type="button"
                  class="link"
                  aria-label={`Show line ${event.line}`}
                  onClick={() => onShowEvent(event)}
                >
                  Show
                </button>
              </>
            )}
          </ShortList>
          <ShortList id="notes" title="Notes" items={notes}>
            {(note) => note}
          </ShortList>
        </div>
      )}
    </>
  );
}

function Quantity({ id, label, figure }: { id: string; label: string; figure: Figure }) {
  if (!figure.value && !figure.sentence) return null;
  return (
    <div id={id}>
      <h2 class="label">{label}</h2>
      <p class="figure">
        <span>{unbroken(figure.value || "unknown")}</span> <small>{unbroken(figure.margin)}</small>
      </p>
      <p class="hint">{unbroken(figure.sentence)}</p>
    </div>
  );
}

/** On a phone the lists start folded, so that the charts are near. */
const phone = matchMedia("(width < 40rem)");

function ShortList<T>(props: {
  id: string;
  title: string;
  items: T[];
  children(item: T): ComponentChildren;
}) {
  const { id, title, items } = props;
  const [isExpanded, setExpanded] = useState(false);
  if (items.length === 0) return null;
  const shortLength = phone.matches ? 0 : 3;
  const isLong = phone.matches || items.length > shortLength + 2;
  const list = (items: T[]) => items.map((item, i) => <li key={i}>{props.children(item)}</li>);
  return (
    <section id={id}>
      <h2 class="label">{title}</h2>
      <ul ref={onPaper(() => <ul>{list(items)}</ul>)}>
        {list(isLong && !isExpanded ? items.slice(0, shortLength) : items)}
      </ul>
      {isLong && (
        <button
          type="button"
          class="link"
          aria-expanded={isExpanded}
          onClick={() => setExpanded(!isExpanded)}
        >
          {isExpanded
            ? "List fewer"
            : shortLength
              ? `List ${fixed(items.length - shortLength)} more`
              : `List ${fixed(items.length)}`}
        </button>
      )}
    </section>
  );
}
