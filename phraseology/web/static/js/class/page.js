// A class: the instructor's view on the server's machine, and a learner's anywhere else.

import { learnerPage } from "./learner.js";
import { teacherPage } from "./teacher.js";

export const classPage = (page, context) =>
  (context.about.trusted ? teacherPage : learnerPage)(page, context);
