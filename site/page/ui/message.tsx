import type { ComponentChildren } from "preact";
import { Icon } from "./icon.tsx";

interface Props {
  kind: "note" | "warning" | "error";
  children: ComponentChildren;
  onDismiss?: () => void;
}

export function Message({ kind, children, onDismiss }: Props) {
  return (
    <div class={`message ${kind}`} role={kind === "error" ? "alert" : undefined}>
      <Icon name={kind === "note" ? "note" : "warning"} />
      <div>
        {onDismiss && (
          <button type="button" class="quiet dismiss" aria-label="Dismiss" onClick={onDismiss}>
            <Icon name="close" />
          </button>
        )}
        {kind === "warning" && <span class="visually-hidden">Warning: </span>}
        {children}
      </div>
    </div>
  );
}

/** Go's errors start in lower case and have no full stop. */
export function asSentence(text: string): string {
  return text.replace(/^[a-z](?=[a-z]*[ ,:])/, (letter) => letter.toUpperCase()).replace(/[^.?!]$/, "$&.");
}
