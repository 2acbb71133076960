// Draws each {% chart %}. Plotly is large, so it is fetched only by pages that have a chart.
const plotlyAddress = document.currentScript.dataset.plotly;
let plotlyLoaded;

function loadPlotly() {
  plotlyLoaded ??= new Promise((resolve) => {
    document.head.append(Object.assign(document.createElement("script"), { src: plotlyAddress, onload: resolve }));
  });
  return plotlyLoaded;
}

// Plotly's own resizing fails where its labels leave no room, as in a window that is being minimised or captured.
function sizeOf(canvas) {
  return { width: Math.max(canvas.clientWidth, 260), height: Math.max(canvas.clientHeight, 200) };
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
    await Plotly.newPlot(canvas, data, { ...layout, ...sizeOf(canvas) }, { displayModeBar: false });
    new ResizeObserver(() => Plotly.relayout(canvas, sizeOf(canvas))).observe(canvas);
  }
}

for (const event of ["DOMContentLoaded", "htmx:afterSettle", "toggle"]) {
  document.addEventListener(event, drawCharts, true);
}
