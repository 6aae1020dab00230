/** @file The page that shows a resident's answer without the map. */

import { startAnswerPanel } from "../answer/panel.js";

startAnswerPanel();
