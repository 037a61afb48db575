// The smallest project: two classes, one of them re-exported.

export const CONF = 'project = "kit"\nextensions = ["objinv"]\n';
const API = ":orphan:\n\nAPI\n===\n\n.. module:: kit.core\n\n.. class:: Box\n\n.. class:: Crate\n";
export const BOX = "api.html#kit.core.Box";

export const kit = (folder: string) => ({
  [`${folder}/kit/__init__.py`]: "from kit.core import Box\n",
  [`${folder}/kit/core.py`]: "class Box: ...\nclass Crate: ...\n",
  [`${folder}/kit/util.py`]: "from kit.core import Box, Crate\ndef pack(): ...\n",
});

export const docs = (text: string, conf = "", folder = "docs") => ({
  [`${folder}/conf.py`]: CONF + conf,
  [`${folder}/index.rst`]: `Kit\n===\n\n${text}\n`,
  [`${folder}/api.rst`]: API,
});
