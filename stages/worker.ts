import { execute, type Job, type JobResult, type Task } from "../pipeline/task.ts";
import { TASKS, type TaskName } from "./tasks.ts";

const loadTask = async (path: string): Promise<Task<never>> =>
  (await TASKS[path.slice("stages/".length, -".ts".length) as TaskName]()).default;

export default (job: Job): Promise<JobResult> => execute(job, loadTask);
