import { useRef, useState } from "preact/hooks";
import { carriesFiles } from "../analyse/intake.ts";
import type { Shown } from "../analyse/session.ts";
import { FileInput } from "../ui/controls.tsx";
import { Icon } from "../ui/icon.tsx";
import { RetimeForm } from "./retime-form.tsx";

/** Takes a second file, whose times are to be moved from one clock to the other. */
export function Retime({ shown }: { shown: Shown }) {
  const [chosen, setChosen] = useState<{ file: File; key: number }>();
  const [isOver, setOver] = useState(false);
  const chooser = useRef<HTMLInputElement>(null);
  const take = (file: File | undefined) => file && setChosen({ file, key: (chosen?.key ?? 0) + 1 });
  const onDrag = (event: DragEvent) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    setOver(event.type === "dragover");
    if (event.type === "drop") take(event.dataTransfer?.files[0]);
  };
  const choose = (
    <button type="button" class={chosen ? undefined : "primary"} onClick={() => chooser.current?.click()}>
      <Icon name="open" /> Choose {chosen ? "another" : "a"} file to retime
    </button>
  );
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the button does the same as a drop
    <div class={isOver ? "stack over" : "stack"} onDragOver={onDrag} onDragLeave={onDrag} onDrop={onDrag}>
      <FileInput label="File to retime" inputRef={chooser} onFile={take} />
      {chosen ? (
        <>
          <div class="file-bar">
            <h2>Retime {chosen.file.name}</h2>
            {choose}
          </div>
          <RetimeForm key={chosen.key} shown={shown} file={chosen.file} />
        </>
      ) : (
        <div class="drop-target">
          <h2>Drop a second file here to put it on the other clock</h2>
          <p class="hint">
            Take any CSV that was stamped by one of these two clocks, such as sensor readings. You get it back
            with each time moved by the offset at that moment, and every other cell as it was.
          </p>
          {choose}
        </div>
      )}
    </div>
  );
}
