<?xml version="1.0" encoding="ISO-8859-1"?>
<pnml>
  <net id="Bakery" type="P/T net">
    <token id="Default" enabled="true"/>
    <token id="Red" enabled="true"/>
    <labels x="10" y="20" width="120" height="30"><text>Opens at six</text></labels>
    <definition name="bake rate" type="real" expression="2.5"/>
    <place id="P0">
      <graphics><position x="100.0" y="100.0"/></graphics>
      <name><value>p&#226;te lev&#233;e</value><graphics><offset x="45.0" y="-15.0"/></graphics></name>
      <initialMarking><value>Default,3,Red,0</value></initialMarking>
      <capacity><value>0</value></capacity>
    </place>
    <place id="P1">
      <graphics><position x="300.0" y="100.0"/></graphics>
      <name><value>shelf</value></name>
      <initialMarking><value>Default,0,Red,0</value></initialMarking>
      <capacity><value>4</value></capacity>
    </place>
    <transition id="T0">
      <graphics><position x="200.0" y="100.0"/></graphics>
      <name><value>bake</value></name>
      <rate><value>1.0</value></rate>
      <timed><value>true</value></timed>
      <infiniteServer><value>true</value></infiniteServer>
      <toolspecific tool="PIPE" version="2.5" rateDefinition="bake rate"/>
    </transition>
    <transition id="T1">
      <graphics><position x="200.0" y="200.0"/></graphics>
      <name><value>sell</value></name>
      <orientation><value>90</value></orientation>
      <rate><value>max(#(P1)@ 1) / ceil(#(p&#226;te lev&#233;e) + cap(shelf))</value></rate>
      <timed><value>true</value></timed>
    </transition>
    <transition id="T2">
      <graphics><position x="400.0" y="200.0"/></graphics>
      <name><value>give</value></name>
      <rate><value>0.25</value></rate>
      <priority><value>3</value></priority>
    </transition>
    <arc id="a" source="P0" target="T0"><inscription><value>Default,5</value></inscription></arc>
    <arc id="a" source="P0" target="T0"><inscription><value>Red,0,Default,1</value></inscription></arc>
    <arc id="b" source="T0" target="P1"><inscription><value>Default,2</value></inscription></arc>
    <arc id="c" source="P1" target="T1">
      <type value="regular"/>
      <arcpath id="000" x="312" y="125"/>
      <arcpath id="001" x="312" y="212"/>
      <arcpath id="002" x="220" y="212"/>
    </arc>
    <arc id="d" source="T1" target="P0"><inscription><value>Default,0</value></inscription></arc>
    <arc id="e" source="P1" target="T2"/>
    <arc id="f" source="P0" target="T2">
      <inscription><value>Default,2</value></inscription>
      <type value="inhibitor"/>
    </arc>
  </net>
</pnml>
