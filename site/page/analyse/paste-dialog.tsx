import { useEffect, useRef } from "preact/hooks";

const example = `t1,t2,t3,t4
1767225600.000000,1767225600.012410,1767225600.012440,1767225600.000270
1767225601.000000,1767225601.012432,1767225601.012461,1767225601.000281`;

/** A text area slows to a crawl beyond this, so longer text is analysed as soon as it is pasted. */
const maxEditableLength = 100_000;

export function PasteDialog({ onText, onClose }: { onText(text: string): void; onClose(): void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const area = useRef<HTMLTextAreaElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  const finish = (text: string) => {
    dialog.current?.close();
    onText(text);
  };
  const onPaste = (event: ClipboardEvent) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (text.length <= maxEditableLength) return;
    event.preventDefault();
    finish(text);
  };
  return (
    <dialog class="card" ref={dialog} onClose={onClose} aria-labelledby="paste-title">
      <div class="stack">
        <h2 id="paste-title">Paste a log</h2>
        <textarea
          ref={area}
          aria-label="Log text"
          rows={10}
          spellcheck={false}
          placeholder={example}
          onPaste={onPaste}
        />
        <div class="row">
          <button type="button" class="primary" onClick={() => finish(area.current?.value ?? "")}>
            Analyse
          </button>
          <button type="button" onClick={() => dialog.current?.close()}>
            Close
          </button>
          <span class="hint">Cells copied from a spreadsheet work too.</span>
        </div>
      </div>
    </dialog>
  );
}
