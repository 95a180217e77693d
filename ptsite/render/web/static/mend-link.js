(() => {
  const link = /^(.*\/(?:my|verify))\/?(?:index\.html)?%(?:25)*23([kc])(?:=|%(?:25)*3D)([^/]*)/i.exec(location.pathname);
  if (!link) return;
  stop();
  location.replace(`${location.origin}${link[1]}/#${link[2]}=${link[3]}`);
})();
