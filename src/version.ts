import metadata from "objective-force/package.json" with { type: "json" };

/** The package's version, which `ofm --version` prints and every result sheet shows. */
export const VERSION: string = metadata.version;
