/** The menu of the scenario's scheme, and a box to tick for each curve to compare it with. */
import type { Scenario } from "../../core.js";
import { settingsOf } from "../../experiments/experiment-settings.js";
import { resolveScenario } from "../../model/resolve-scenario.js";
import { byId, element, setOptions } from "../dom.js";
import { settingName } from "../question.js";
import { hasChoice, keysFor, schemeChoices } from "../scheme-choices.js";
import type { View } from "../view.js";
import type { Change } from "./panel.js";

function chip(
  text: string,
  onToggle: (isTicked: boolean) => void,
): { label: HTMLElement; box: HTMLInputElement } {
  const box = element("input", { type: "checkbox", checked: true, onchange: () => onToggle(box.checked) });
  return { label: element("label", { className: "chip" }, box, text), box };
}

export function schemeControls(change: Change): (view: View) => void {
  const choices = schemeChoices();
  const menu = byId("scheme");
  menu.addEventListener("change", () => {
    const choice = choices[Number(menu.value)];
    change(({ scenario }) => ({ scenario: { ...scenario, ...keysFor(choice, scenario) } }));
  });

  /** Takes away the curves that match, and adds another if there is one. */
  const toggle = (matches: (keys: Scenario) => boolean, added?: (view: View) => Scenario): void =>
    change((view) => ({
      compare: [...view.compare.filter((keys) => !matches(keys)), ...(added ? [added(view)] : [])],
    }));
  const chips = choices.map((choice) =>
    chip(choice.label, (isTicked) =>
      toggle(
        (keys) => hasChoice(keys, choice),
        isTicked ? (view) => keysFor(choice, view.scenario) : undefined,
      ),
    ),
  );
  byId("schemes").append(...chips.map(({ label }) => label));

  /** A starting point or a link may compare other keys than the scheme. */
  const variationChip = (keys: Scenario): HTMLElement => {
    const names = settingsOf(keys).map(([key, value]) => settingName(key, value));
    return chip(names.join(", ") || "the same", () =>
      toggle((each) => JSON.stringify(each) === JSON.stringify(keys)),
    ).label;
  };

  return ({ scenario, compare }) => {
    const { scheme, objective } = resolveScenario(scenario);
    const own = choices.findIndex((choice) => hasChoice({ scheme, objective }, choice));
    setOptions(
      "scheme",
      choices.map(({ label }, index) => [String(index), label]),
      String(own),
    );
    for (const [index, { box }] of chips.entries()) {
      box.disabled = index === own;
      box.checked = index === own || compare.some((keys) => hasChoice(keys, choices[index]));
    }
    const variations = compare.filter((keys) => !choices.some((choice) => hasChoice(keys, choice)));
    byId("variations").replaceChildren(...variations.map(variationChip));
  };
}
