// Draws each {% chart %}. Plotly is large, so it is fetched only by pages that have a chart.
const plotlyAddress = document.currentScript.dataset.plotly;
let plotlyLoaded;

function loadPlotly() {
  plotlyLoaded ??= new Promise((resolve) => {
    document.head.append(Object.assign(document.createElement("script"), { src: plotlyAddress, onload: resolve }));
  });
  return plotlyLoaded;
}

async function drawCharts() {
  for (const canvas of document.querySelectorAll(".chart-canvas:not([data-drawn])")) {
    if (!canvas.checkVisibility()) continue;
    canvas.dataset.drawn = "";
    const { data, layout } = JSON.parse(canvas.nextElementSibling.textContent);
    const { fontFamily, color } = getComputedStyle(canvas);
    if (layout.height) canvas.style.height = `${layout.height}px`;
    await loadPlotly();
    layout.font = { family: fontFamily, color, size: 12 };
    Plotly.newPlot(canvas, data, layout, { displayModeBar: false, responsive: true });
  }
}

for (const event of ["DOMContentLoaded", "htmx:afterSettle", "toggle"]) {
  document.addEventListener(event, drawCharts, true);
}
