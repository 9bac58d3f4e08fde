// Plain ES5, since it is for the hosts that can run nothing else here.
if (typeof WebAssembly !== "object" || typeof Worker !== "function") {
  document.getElementById("root").firstChild.textContent =
    "Objective Force cannot run here. It needs WebAssembly, and this Excel shows add-ins in Internet Explorer " +
    "(as volume-licensed Excel 2016 and 2019 do) or has WebAssembly turned off. Use Microsoft 365, or Excel 2021 " +
    "or later. Or open this address in Edge or Chrome, and work on your file there: " +
    window.location.href.replace(/[^/?]*(\?.*)?$/, "index.html");
}
