<?xml version="1.0" encoding="UTF-8"?>
<!-- Lays a small, tilted copy over the picture. It is scaled and turned in one step. -->
<gegl>
  <node operation="gegl:over">
    <node operation="respline:transform">
      <params>
        <param name="factor">0.3</param>
        <param name="degrees">8</param>
        <param name="shift-x">180</param>
        <param name="shift-y">-110</param>
      </params>
    </node>
    <node operation="gegl:load">
      <params>
        <param name="path">../sample.png</param>
      </params>
    </node>
  </node>
  <node operation="gegl:load">
    <params>
      <param name="path">../sample.png</param>
    </params>
  </node>
</gegl>
