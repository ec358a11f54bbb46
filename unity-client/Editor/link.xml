<linker>
  <assembly fullname="Google.Protobuf" preserve="all" ignoreIfMissing="1" />
  <!-- A message's ToString reads its properties by reflection. -->
  <assembly fullname="Onsetry.Core" ignoreIfMissing="1">
    <namespace fullname="Onsetry.V1" preserve="all" />
  </assembly>
  <!-- HttpWebRequest makes its settings by reflection. -->
  <assembly fullname="System" ignoreIfMissing="1">
    <namespace fullname="System.Net.Configuration" preserve="all" />
  </assembly>
  <assembly fullname="System.Configuration" preserve="all" ignoreIfMissing="1" />
</linker>
