<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-pnml+xml">
    <comment>Petri net</comment>
    <acronym>PNML</acronym>
    <expanded-acronym>Petri Net Markup Language</expanded-acronym>
    <sub-class-of type="application/xml"/>
    <icon name="org.petrilens.PetriLens"/>
    <glob pattern="*.pnml"/>
    <magic priority="60"><match type="string" value="&lt;pnml" offset="0:256"/></magic>
    <root-XML namespaceURI="http://www.pnml.org/version-2009/grammar/pnml" localName="pnml"/>
  </mime-type>
  <mime-type type="application/x-greatspn-project+xml">
    <comment>GreatSPN project</comment>
    <sub-class-of type="application/xml"/>
    <icon name="org.petrilens.PetriLens"/>
    <glob pattern="*.pnpro"/>
  </mime-type>
  <!-- Many programs use the extension .net, so only the content counts. -->
  <mime-type type="application/x-greatspn-net">
    <comment>GreatSPN net</comment>
    <sub-class-of type="text/plain"/>
    <icon name="org.petrilens.PetriLens"/>
    <magic priority="50"><match type="string" value="|0|" offset="0"/></magic>
  </mime-type>
  <!-- Snoopy uses the extension .xpn too, so the content decides. -->
  <mime-type type="application/x-oris+xml">
    <comment>ORIS net</comment>
    <sub-class-of type="application/xml"/>
    <icon name="org.petrilens.PetriLens"/>
    <glob pattern="*.xpn"/>
    <magic priority="60"><match type="string" value="&lt;tpn-editor" offset="0:256"/></magic>
  </mime-type>
  <mime-type type="application/x-snoopy+xml">
    <comment>Snoopy net</comment>
    <sub-class-of type="application/xml"/>
    <icon name="org.petrilens.PetriLens"/>
    <glob pattern="*.xpn"/>
    <glob pattern="*.spn"/>
    <glob pattern="*.spped"/>
    <glob pattern="*.spept"/>
    <glob pattern="*.spstochpn"/>
    <magic priority="60"><match type="string" value="&lt;Snoopy" offset="0:256"/></magic>
  </mime-type>
  <mime-type type="text/x-andl">
    <comment>ANDL net</comment>
    <sub-class-of type="text/plain"/>
    <icon name="org.petrilens.PetriLens"/>
    <glob pattern="*.andl"/>
  </mime-type>
</mime-info>
