// The paper's six tables: six studies, each of which can be extended.
/** @import { App } from "../types.js" */
import { actionButton, element, part, setText } from "../dom.js";
import { tableOffer } from "../study/offers.js";
import { agreementInWords, paperPlans } from "../study/paper.js";
import { Results } from "../study/results.js";
import { complete } from "../study/runner.js";
import { Table } from "../study/table.js";
import { Job } from "../widgets/job.js";
import { giveFocus } from "../widgets/sight.js";

/** @param {App} app */
export function mountTables(app) {
  const { store, pool } = app;
  const studies = paperPlans().map((plan) => new Results(plan));
  const tables = studies.map((results) => {
    const [table, { plan }] = [new Table(app, results), results];
    const extend = () => {
      const title = `${plan.title.split(":")[0]}, extended`;
      store.change({ page: "study", study: { ...plan, title } });
      scrollTo(0, 0);
      giveFocus(part("#study"));
    };
    const button = actionButton("Extend this", extend, {
      "aria-label": `Extend this: ${plan.title}`,
    });
    const head = element(
      "div",
      { class: "row" },
      element("h3", {}, plan.title),
      button,
    );
    const box = element("div", { class: "runs-box" }, table.root);
    table.root.setAttribute("aria-label", plan.title);
    part("#table-list").append(element("div", { class: "card" }, head, box));
    return table;
  });

  const job = new Job("Computing the tables", ["Cancel", "Go on"]);
  part("#table-list").before(job.root);
  store.watchSettings(({ page }) => {
    if (page !== "tables") return job.drop();
    job.ensure(["once"], async (signal, report) => {
      for (const [place, results] of studies.entries())
        await complete(results, pool, signal, (share) => {
          tables[place].fill();
          report((place + share) / studies.length);
        });
      setText(part("#tables-summary"), agreementInWords(studies));
    });
  });
  app.offers.set("tables", async () => {
    const title = "The paper's tables, with our counts beside theirs";
    return studies.every(({ isComplete }) => isComplete)
      ? {
          offers: [tableOffer(title, "geiger-kanzow-tables", studies)],
          cause: "",
        }
      : { offers: [], cause: "the tables are not finished" };
  });
}
