const filter = document.getElementById("filter");
const shownLine = document.getElementById("shown");
const rows = [...document.querySelectorAll(".values tbody tr")];

function applyFilter() {
  const form = new FormData(filter);
  const statuses = form.getAll("status");
  const words = form.get("words").toLowerCase().split(/\s+/);
  for (const row of rows) {
    const { system, source } = row.closest("details").dataset;
    const text = `${source} ${row.textContent} ${row.title}`.toLowerCase();
    row.hidden = !(
      statuses.includes(row.dataset.status) &&
      ["", system].includes(form.get("system")) &&
      words.every((word) => text.includes(word))
    );
  }
  for (const group of document.querySelectorAll("#published :is(details, section)")) {
    group.hidden = !group.querySelector("tbody tr:not([hidden])");
  }
  const shown = rows.filter((row) => !row.hidden).length;
  shownLine.textContent =
    shown === rows.length ? `All ${shown} values.` : `Filtered: ${shown} of ${rows.length} values.`;
}

filter.hidden = false;
filter.addEventListener("input", applyFilter);
filter.addEventListener("submit", (event) => event.preventDefault());
applyFilter();

// Paper cannot be unfolded.
addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll("details")) details.open = true;
});

// Without WebGL the still picture under each scene stays in its place.
if (document.createElement("canvas").getContext("webgl")) {
  for (const scene of document.querySelectorAll(".scene")) {
    const { data, layout } = JSON.parse(scene.dataset.figure);
    scene.hidden = false;
    if (scene.clientWidth < 600) {
      // Labels would bury the craft on a phone; a touch still names the part.
      Object.assign(layout, { title: null, showlegend: false });
      layout.scene.annotations = [];
    }
    Plotly.newPlot(scene, data, layout, { responsive: true, displaylogo: false });
  }
}
