import type { WorkbookScan } from "../state.ts";
import { InputsView } from "./inputs.tsx";
import { JobView } from "./job.tsx";
import type { PageName } from "./pages.ts";
import { RollUpView } from "./roll-up.tsx";

export default function PageView({ page, scan }: { readonly page: PageName; readonly scan: WorkbookScan }) {
  if (page === "inputs") return <InputsView scan={scan} />;
  return page === "roll-up" ? <RollUpView scan={scan} /> : <JobView key={page} name={page} scan={scan} />;
}
