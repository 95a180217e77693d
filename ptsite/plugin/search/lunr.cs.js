// Czech for the theme's search, which loads a language by its file's name and has none for it.
"use strict";

(() => {
  const ENDING = /(?<=^\p{L}{4,})(ach|ami|ech|eho|emu|ich|imi|ych|ymi|ou|em|ym|im|[aeiouy])(?=\*$)/u;
  const withoutAccents = (text) => text.normalize("NFD").replace(/\p{M}/gu, "");

  function fold(token) {
    return token.update((text) => withoutAccents(text).replace(/^[^\p{L}\p{N}]+|[^\p{L}\p{N}]+$/gu, "") || text);
  }
  lunr.Pipeline.registerFunction(fold, "fold-cs");

  lunr.cs = function () {
    this.pipeline.reset();
    this.searchPipeline.reset();
    this.pipeline.add(fold);
  };

  // The theme searches for beginnings of words, which no pipeline sees: "kamenivo" becomes "kameniv".
  const { clause } = lunr.Query.prototype;
  lunr.Query.prototype.clause = function (asked) {
    return clause.call(this, { ...asked, term: withoutAccents(asked.term).replace(ENDING, "") });
  };
})();
