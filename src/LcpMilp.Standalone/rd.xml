<!-- PureHDF makes these generic methods by reflection, so the compiler must be told which ones the reader of MAT 7.3 files needs. -->
<Directives>
  <Application>
    <Assembly Name="PureHDF">
      <Type Name="PureHDF.VOL.Native.NativeDataset">
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.Double[], mscorlib" /><GenericArgument Name="System.Double, mscorlib" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.Single[], mscorlib" /><GenericArgument Name="System.Single, mscorlib" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.SByte[], mscorlib" /><GenericArgument Name="System.SByte, mscorlib" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.Byte[], mscorlib" /><GenericArgument Name="System.Byte, mscorlib" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.Int16[], mscorlib" /><GenericArgument Name="System.Int16, mscorlib" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.UInt16[], mscorlib" /><GenericArgument Name="System.UInt16, mscorlib" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.Int32[], mscorlib" /><GenericArgument Name="System.Int32, mscorlib" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.UInt32[], mscorlib" /><GenericArgument Name="System.UInt32, mscorlib" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.Int64[], mscorlib" /><GenericArgument Name="System.Int64, mscorlib" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.UInt64[], mscorlib" /><GenericArgument Name="System.UInt64, mscorlib" /></Method>
      </Type>
      <Type Name="PureHDF.VOL.Native.NativeAttribute">
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.UInt64, mscorlib" /><GenericArgument Name="System.UInt64, mscorlib" /></Method>
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.String, mscorlib" /><GenericArgument Name="System.String, mscorlib" /></Method>
      </Type>
      <Type Name="PureHDF.VOL.Native.NativeAttribute+ReaderDelegate`1[[System.UInt64, mscorlib]]" Dynamic="Required All" />
      <Type Name="PureHDF.VOL.Native.DatatypeMessage">
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Double, mscorlib" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Single, mscorlib" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.SByte, mscorlib" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Byte, mscorlib" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Int16, mscorlib" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.UInt16, mscorlib" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Int32, mscorlib" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.UInt32, mscorlib" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Int64, mscorlib" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.UInt64, mscorlib" /></Method>
      </Type>
    </Assembly>
    <Assembly Name="System.Private.CoreLib">
      <Type Name="System.Runtime.CompilerServices.RuntimeHelpers">
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Double, mscorlib" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Single, mscorlib" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.SByte, mscorlib" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Byte, mscorlib" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Int16, mscorlib" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.UInt16, mscorlib" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Int32, mscorlib" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.UInt32, mscorlib" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Int64, mscorlib" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.UInt64, mscorlib" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.String, mscorlib" /></Method>
      </Type>
    </Assembly>
  </Application>
</Directives>
