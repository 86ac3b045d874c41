// Unpacks what lineage/page.py packed.
async function unpackTraces(encoded) {
  const bytes = Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const { scenarios, figures, steps, shared } = await new Response(stream).json();
  const unpacked = new Map();

  function unpackSource([table, text, page, where, link]) {
    const [document, sha256, number, title] = shared[table];
    return { document, sha256, number, title, text, page, where, link };
  }

  function stepAt(position) {
    if (!unpacked.has(position)) {
      const [form, owner, text, distances, source] = steps[position];
      const [name, meaning, formula, summary, conditions, notes, rule] = shared[form];
      const [assetClass, lender, view] = shared[owner] ?? [];
      unpacked.set(position, {
        name, meaning, formula, summary, conditions, rule, text, assetClass, lender, view,
        notes: notes.map((note) => shared[note]),
        source: source && unpackSource(source),
        inputs: distances.map((distance) => stepAt(position + distance)),
      });
    }
    return unpacked.get(position);
  }

  return (figure, scenario = "") => {
    const [position, counterpart, ...gaps] = figures[scenario]?.[figure] ?? [];
    if (position === undefined) return null;
    const [name, title, labels] = scenarios[scenario];
    return {
      figure,
      scenario: { name, title, labels },
      root: stepAt(position),
      counterpart: counterpart !== null && stepAt(counterpart),
      gaps: gaps.map((note) => shared[note]),
    };
  };
}

function stepsUnder(root) {
  const reached = new Set([root]);
  for (const step of reached) step.inputs.forEach((input) => reached.add(input));
  return [...reached];
}
