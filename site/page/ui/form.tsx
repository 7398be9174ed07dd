import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { messageOf } from "../worker/protocol.ts";
import { Message } from "./message.tsx";

interface Props {
  submitLabel: string;
  /** What it throws is shown in the form. */
  onSubmit(): void;
  /** Offers a second button, which undoes all that the user has set. */
  reset?: { label: string; action(): void };
  children: ComponentChildren;
}

export function Form({ submitLabel, onSubmit, reset, children }: Props) {
  const [problem, setProblem] = useState("");
  const attempt = (action: () => void) => {
    try {
      action();
      setProblem("");
    } catch (error) {
      setProblem(messageOf(error));
    }
  };
  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        attempt(onSubmit);
      }}
    >
      {children}
      {problem && <Message kind="error">{problem}</Message>}
      <div class="row">
        <button type="submit" class="primary">
          {submitLabel}
        </button>
        {reset && (
          <button type="button" onClick={() => attempt(reset.action)}>
            {reset.label}
          </button>
        )}
      </div>
    </form>
  );
}
