<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.petrilens.PetriLens</id>
  <name>PetriLens</name>
  <summary>Draw and analyse stochastic Petri nets</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-or-later</project_license>
  <description>
    <p>
      PetriLens is an editor for generalized stochastic Petri nets in which the analysis is always on.
      Draw an arc or change a rate, and the slowest subnet and its throughput bound follow on the canvas.
    </p>
    <ul>
      <li>Semiflows, components, throughput bounds and decompositions, drawn over the net</li>
      <li>Exact steady-state and transient solutions, simulation and parameter sweeps</li>
      <li>A token game, examples and guided lessons</li>
      <li>Opens PNML, PIPE, GreatSPN, ORIS and Snoopy files, and exports SVG, PDF, PNG and TikZ</li>
    </ul>
  </description>
  <launchable type="desktop-id">org.petrilens.PetriLens.desktop</launchable>
  <provides>
    <binary>petrilens</binary>
    <binary>petrilens-cli</binary>
    <mediatype>application/x-pnml+xml</mediatype>
    <mediatype>application/x-greatspn-project+xml</mediatype>
    <mediatype>application/x-greatspn-net</mediatype>
    <mediatype>application/x-oris+xml</mediatype>
    <mediatype>application/x-snoopy+xml</mediatype>
    <mediatype>text/x-andl</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="0.1.0" date="2026-12-21"/>
  </releases>
</component>
