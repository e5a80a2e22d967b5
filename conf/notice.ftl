<#-- The build fills this in once for the jar, which the wheel carries, and once for the archive. -->
dualgap bundles the works below, each under its own licence. This file does not state a licence for dualgap itself.
The licence files that come with the works in lib/dualgap.jar are in that jar, under META-INF/bundled. A work that is
a jar of its own, under lib/spark in the archive, has its own inside it.

<#list dependencyMap as entry>
<#assign work = entry.getKey()/>
${work.name!work.artifactId} (${work.groupId}:${work.artifactId}:${work.version})
    <#list entry.getValue() as licence>${licence}<#sep>; </#list>
<#if work.url?has_content>
    ${work.url}
</#if>
</#list>
