import type { Survey } from "../state.ts";
import { InputsView } from "./inputs.tsx";
import { JobView } from "./job.tsx";
import type { PageName } from "./pages.ts";
import { RollUpView } from "./roll-up.tsx";

export default function PageView({ page, survey }: { readonly page: PageName; readonly survey: Survey }) {
  if (page === "inputs") return <InputsView survey={survey} />;
  return page === "roll-up" ? <RollUpView survey={survey} /> : <JobView key={page} name={page} survey={survey} />;
}
