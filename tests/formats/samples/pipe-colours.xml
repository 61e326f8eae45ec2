<?xml version="1.0" encoding="UTF-8"?>
<pnml>
  <net id="Paint" type="P/T net">
    <token id="Default" enabled="true"/><token id="Dark red" enabled="true"/><token id="Blue" enabled="true"/>
    <place id="store"><graphics><position x="100" y="200"/></graphics><name><value>store</value></name>
      <initialMarking><value>Default,2,Dark red,3,Blue,0</value></initialMarking><capacity><value>0</value></capacity></place>
    <place id="booth"><graphics><position x="500" y="200"/></graphics><name><value>booth</value></name>
      <initialMarking><value>Default,0,Dark red,0,Blue,0</value></initialMarking><capacity><value>3</value></capacity></place>
    <transition id="plain"><graphics><position x="300" y="60"/></graphics><name><value>plain</value></name>
      <rate><value>1.5</value></rate><timed><value>true</value></timed></transition>
    <transition id="red"><graphics><position x="300" y="160"/></graphics><name><value>red</value></name>
      <rate><value>1 + #(store@Dark red) + #(store@Blue)</value></rate><timed><value>true</value></timed></transition>
    <transition id="dry"><graphics><position x="300" y="260"/></graphics><name><value>dry</value></name>
      <rate><value>2</value></rate><timed><value>true</value></timed></transition>
    <transition id="bake"><graphics><position x="300" y="360"/></graphics><name><value>bake</value></name>
      <rate><value>3</value></rate><timed><value>true</value></timed></transition>
    <arc id="store to plain" source="store" target="plain"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="plain to booth" source="plain" target="booth"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="booth to plain" source="booth" target="plain"><inscription><value>Default,1</value></inscription><type value="inhibitor"/></arc>
    <arc id="store to red" source="store" target="red"><inscription><value>Dark red,1</value></inscription><type value="normal"/></arc>
    <arc id="red to booth" source="red" target="booth"><inscription><value>Dark red,1</value></inscription><type value="normal"/></arc>
    <arc id="booth to dry" source="booth" target="dry"><inscription><value>Default,1,Dark red,1</value></inscription><type value="normal"/></arc>
    <arc id="dry to store" source="dry" target="store"><inscription><value>Default,1,Dark red,1</value></inscription><type value="normal"/></arc>
    <arc id="booth to bake" source="booth" target="bake"><inscription><value>Default,0,Dark red,2</value></inscription><type value="normal"/></arc>
    <arc id="bake to store" source="bake" target="store"><inscription><value>Dark red,2</value></inscription><type value="normal"/></arc>
  </net>
</pnml>
