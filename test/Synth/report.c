// REQUIRES: clang, chromium
// RUN: igef-synth %s --report=%t.html
// RUN: not grep -E 'src=|href=' %t.html
// RUN: env HOME=%t.home chromium --headless --no-sandbox --disable-gpu --disable-background-networking \
// RUN:   --disable-component-update --dump-dom file://%t.html | FileCheck %s --implicit-check-not='<script'

// CHECK: <title>mix: depth report</title>
// CHECK: <td>report.c:[[#@LINE+7]]</td>{{.*}}a * b; /* &lt;script&gt;
// CHECK: <td>kogge-stone</td>
// CHECK: Adders: 2
// CHECK: <span class="critical">critical</span>
// CHECK: <svg

unsigned mix(unsigned a, unsigned b, unsigned c) {
  unsigned product = a * b; /* <script>document.title = "run"</script> */
  return (product ^ c) + a;
}
