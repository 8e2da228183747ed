// Takes the plugin's forms out of a tree. An annotation goes with the form that it stands before, and with no other.
import t from '@babel/types';
import { dropperFor } from './dropped.js';
import { FORMS, TIDYINGS } from './forms.js';
import { namesIn } from './names.js';

/** `dialect` has further `forms` and `tidyings`, and `isRead`, for the output of one compiler. */
export function erase(program, dialect) {
  const nameOf = namesIn(program);
  const drop = dropperFor(program, nameOf, dialect.isRead);

  function visit(node, parent) {
    if (!node) return node;
    const context = { nameOf, drop, parent, erase: (child) => visit(child, node) };
    const found = dialect.forms?.[node.type]?.(node, context) ?? FORMS[node.type]?.(node, context);
    if (found) return Array.isArray(found) ? found.flatMap((each) => visit(each, parent)) : visit(found, parent);
    for (const key of t.VISITOR_KEYS[node.type]) {
      const child = node[key];
      node[key] = Array.isArray(child) ? child.flatMap((each) => visit(each, node)) : visit(child, node);
    }
    const tidied = TIDYINGS[node.type]?.(node, context) ?? node;
    return dialect.tidyings?.[tidied.type]?.(tidied, context) ?? tidied;
  }
  visit(program);
}
