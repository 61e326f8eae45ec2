<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/petrilens/PetriLens">
    <file>window.ui</file>
    <file>style.css</file>
    <file alias="icons/scalable/apps/org.petrilens.PetriLens.svg">icons/org.petrilens.PetriLens.svg</file>
    <file>examples/assembly-line.pnml</file>
    <file>examples/factory.pnml</file>
    <file>examples/finite-queue.pnml</file>
    <file>examples/hidden-circuit.pnml</file>
    <file>examples/kanban.pnml</file>
    <file>examples/philosophers.pnml</file>
    <file>examples/producer-consumer.pnml</file>
    <file>examples/race.pnml</file>
    <file>examples/round-robin.pnml</file>
    <file>examples/shared-resource.pnml</file>
    <file>examples/three-machines.pnml</file>
    <file>examples/two-rings.pnml</file>
  </gresource>
</gresources>
