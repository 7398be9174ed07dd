import { readingControls, readingPanel } from "../reading/reading-form.tsx";
import { type ControlNames, control, under } from "../ui/prose.ts";
import { bothLambdas, settingControls, settingsPanel } from "./settings-form.tsx";

/** The controls that messages about a log and its result can name. */
export const logControls: ControlNames = {
  ...under(readingPanel, readingControls),
  ...under(settingsPanel, settingControls),
  lambda: bothLambdas,
  source: control("Source", "menu"),
  combine: `“All, combined” choice of the ${control("Source", "menu")}`,
  method: control("Method", "menu"),
};
