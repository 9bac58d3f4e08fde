// The first sheets of analyses whose code is loaded only when they are run.

export const TRANSITION = "OFM Transition";
export const FORECAST = "OFM Forecast";
export const RATES = "OFM Rates";
export const BACKTEST = "OFM Backtest";
export const SAA = "OFM SAA";
export const MODEL = "OFM Model";
