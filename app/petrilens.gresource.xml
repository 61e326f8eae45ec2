<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/petrilens/PetriLens">
    <file>window.ui</file>
    <file>style.css</file>
    <file alias="icons/scalable/apps/org.petrilens.PetriLens.svg">icons/org.petrilens.PetriLens.svg</file>
    <file>examples/assembly-line.pnml</file>
    <file>examples/availability.pnml</file>
    <file>examples/factory.pnml</file>
    <file>examples/finite-queue.pnml</file>
    <file>examples/hidden-circuit.pnml</file>
    <file>examples/kanban.pnml</file>
    <file>examples/philosophers.pnml</file>
    <file>examples/producer-consumer.pnml</file>
    <file>examples/production-line.pnml</file>
    <file>examples/race.pnml</file>
    <file>examples/round-robin.pnml</file>
    <file>examples/shared-resource.pnml</file>
    <file>examples/three-machines.pnml</file>
    <file>examples/two-rings.pnml</file>
    <file>examples/web-service.pnml</file>
    <file>lessons/01-semiflows.lesson</file>
    <file>lessons/02-visit-ratios.lesson</file>
    <file>lessons/03-slowest-subnet.lesson</file>
    <file>lessons/04-liveness-bounds.lesson</file>
    <file>lessons/05-implicit-places.lesson</file>
    <file>lessons/06-fixed-times.lesson</file>
    <file>lessons/07-false-bounds.lesson</file>
    <file>lessons/08-cutting.lesson</file>
    <file>lessons/09-factory.lesson</file>
    <file>lessons/10-variance.lesson</file>
    <file>lessons/breakdowns.pnml</file>
    <file>lessons/one-queue.pnml</file>
    <file>lessons/revealed-circuit.pnml</file>
  </gresource>
</gresources>
