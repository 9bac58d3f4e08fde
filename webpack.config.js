import CopyPlugin from "copy-webpack-plugin";
import HtmlPlugin from "html-webpack-plugin";
import { resolve } from "node:path";
import webpack from "webpack";
import LicensePlugin from "webpack-license-plugin";

const government = (cloud) => `https://appsforoffice.${cloud}.cdn.office.net/appsforoffice/lib/1/hosted/office.js`;

export const OFFICE_JS = {
  public: "https://appsforoffice.microsoft.com/lib/1/hosted/office.js",
  gcc: government("gcc"),
  gcch: government("gcch"),
  dod: government("dod"),
};

/** Fluent UI and Office.js both write style elements, so inline styles are allowed. Inline scripts are not. */
function policy(officeJs) {
  const office = officeJs && new URL(officeJs).origin;
  return [
    "default-src 'self'",
    `script-src 'self' 'wasm-unsafe-eval' ${office ?? ""}`.trim(),
    "style-src 'self' 'unsafe-inline'",
    "worker-src 'self'",
    // Behind a proxy's domain, Office.js checks through a frame of its own that the page around it may be trusted.
    `frame-src ${office ?? "'none'"}`,
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

const page = (filename, officeJs) =>
  new HtmlPlugin({
    filename,
    template: "src/taskpane/index.html",
    templateParameters: { officeJs, policy: policy(officeJs) },
  });

const NOTICES = `Objective Force includes the following software. Within it, highs holds the HiGHS solver (MIT).\n\n`;

function notices(modules) {
  const each = modules.map(
    ({ name, version, license, licenseText, author, repository }) =>
      `${"=".repeat(80)}\n${name} ${version} (${license})\n\n${licenseText ?? `By ${author ?? "its authors"}. The package has no licence file; see ${repository}.\n`}`,
  );
  return NOTICES + each.join("\n");
}

export default async ({ cloud = "public", out = "dist/web", WEBPACK_SERVE } = {}) => ({
  context: import.meta.dirname,
  mode: "production",
  devtool: WEBPACK_SERVE ? "source-map" : false,
  // Only webpack's own code is held to ES5, so that Internet Explorer can run `unsupported`.
  target: ["web", "es5"],
  entry: { unsupported: "./src/taskpane/unsupported.js", taskpane: "./src/taskpane/main.tsx" },
  output: {
    path: resolve(import.meta.dirname, out),
    filename: "[name].[contenthash].js",
    assetModuleFilename: "[name].[contenthash][ext]",
    environment: { asyncFunction: true },
    clean: out === "dist/web",
  },
  module: {
    rules: [
      { test: /\.tsx?$/, loader: "swc-loader" },
      // Packages ship syntax that the WebKit of older Macs cannot parse.
      {
        test: /\.[cm]?js$/,
        include: /node_modules/,
        loader: "swc-loader",
        options: { swcrc: false, isModule: "unknown", jsc: { target: "es2020" } },
      },
    ],
  },
  cache: { type: "filesystem", buildDependencies: { config: [import.meta.filename] } },
  performance: false,
  stats: "errors-warnings",
  plugins: [
    page("taskpane.html", OFFICE_JS[cloud]),
    page("index.html"),
    new CopyPlugin({ patterns: ["assets/*.png"] }),
    // HiGHS asks for these only under Node.
    new webpack.IgnorePlugin({ resourceRegExp: /^node:/ }),
    new LicensePlugin({ outputFilename: "third-party.json", additionalFiles: { "THIRD-PARTY-NOTICES.txt": notices } }),
  ],
  devServer: WEBPACK_SERVE && {
    host: "localhost",
    port: process.env.npm_package_config_dev_server_port ?? 3000,
    server: { type: "https", options: await (await import("office-addin-dev-certs")).getHttpsServerOptions() },
    hot: false,
  },
});
