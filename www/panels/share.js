// The link to the scenario, and the code that embeds it in a course page.
/** @import { App } from "../types.js" */
import { button, element, find, input, part, setText } from "../dom.js";
import { linkTo } from "../state/address.js";
import { CONTROLS } from "../state/scenario.js";
import { refusedFields } from "../widgets/field.js";
import { openDialog } from "../widgets/sight.js";

/** @param {App} app */
export function mountShare({ store }) {
  const boxes = CONTROLS.map(([control]) =>
    element("input", { type: "checkbox", value: control }),
  );
  part("#hidden-controls").append(
    ...CONTROLS.map(([, title], index) =>
      element("label", { class: "check" }, boxes[index], title),
    ),
  );

  /** @type {() => Promise<void>} */
  const update = async () => {
    const { scenario } = store;
    const hide = boxes.filter((box) => box.checked).map((box) => box.value);
    const [link, embedded] = await Promise.all([
      linkTo(scenario),
      linkTo({ ...scenario, embed: true, present: false, hide }),
    ]);
    if (
      scenario !== store.scenario &&
      find("#share-dialog", HTMLDialogElement).open
    )
      return update();
    part("#links").hidden = !link || !embedded;
    part("#too-large").hidden = !part("#links").hidden;
    input("#link").value = link ?? "";
    find("#try-exercise", HTMLAnchorElement).href = link ?? "";
    input("#embed-link").value = embedded ?? "";
    input("#embed-code").value =
      `<iframe src="${embedded}" title="Complementarity explorer" width="100%" height="720"></iframe>`;
    const isLocal =
      location.protocol === "file:" ||
      ["localhost", "127.0.0.1"].includes(location.hostname);
    part("#local-link").hidden = !isLocal;
    const [refused] = refusedFields();
    setText(
      part("#link-lags"),
      refused
        ? `What is typed for ${refused.name} is not accepted, so the link has the value from before.`
        : "",
    );
    setText(part("#copied"), "");
  };
  part("#hidden-controls").addEventListener("change", update);
  part("#set-exercise").addEventListener("input", update);
  button("#share").addEventListener("click", async () => {
    await update();
    openDialog(find("#share-dialog", HTMLDialogElement));
  });

  for (const id of ["link", "embed-link", "embed-code"]) {
    button(`#copy-${id}`).addEventListener("click", async () => {
      const box = input(`#${id}`);
      box.select();
      try {
        await navigator.clipboard.writeText(box.value);
        setText(part("#copied"), "Copied.");
      } catch {
        setText(
          part("#copied"),
          "The browser did not allow copying. The text is selected: press Ctrl+C.",
        );
      }
    });
  }
}
