export { bitErrorChart, cumulativeChart, histogramChart, magnitudeChart } from "./breakdowns.js";
export type { ChartOptions } from "./canvas.js";
export { dotDiagramChart } from "./dot-diagram.js";
export { errorMapChart, type MapChartOptions } from "./error-map.js";
export { curvesChart } from "./curves.js";
export { paretoChart, type ParetoChartOptions } from "./pareto.js";
