//! Agents as copies of the user's mesh.
//!
//! Bevy draws one instance for each entity. So a batch of agents is one entity, whose mesh holds a
//! copy for each, and a vertex shader moves each copy to its agent. All else is Bevy's own, and
//! lights, shadows and prepasses work as for any mesh.

use crate::{Throng, messages::Errors, running::Running, ties::Owners};
use bevy::asset::{RenderAssetUsages, embedded_asset};
use bevy::camera::visibility::{NoFrustumCulling, RenderLayers};
use bevy::light::{NotShadowCaster, NotShadowReceiver};
use bevy::mesh::MeshTag;
use bevy::pbr::{ExtendedMaterial, MaterialExtension};
use bevy::render::render_resource::{AsBindGroup, Buffer};
use bevy::{prelude::*, shader::ShaderRef};
use std::f32::consts::FRAC_PI_2;
use throng::wgpu;

const VERTICES_IN_A_BATCH: usize = 1 << 16;
const SHADER: &str = "embedded://bevy_throng/agents.wesl";
/// Also in the shader.
const EVERY_GROUP: u32 = u32::MAX;

/// Draws agents with a mesh and a material, straight from the GPU's buffer.
///
/// Put it on the entity with the [`Throng`], or on entities of their own for several groups. The
/// mesh's forward (−z) is the agent's. Skins and morph targets are left out. The entity's
/// `Visibility`, `RenderLayers`, `NotShadowCaster` and `NotShadowReceiver` apply.
#[derive(Component, Clone, Debug, PartialEq)]
#[require(Transform, Visibility)]
#[non_exhaustive]
pub struct AgentMesh {
    /// One agent.
    pub mesh: Handle<Mesh>,
    /// Its surface.
    pub material: Handle<StandardMaterial>,
    /// The name of the only group that is drawn.
    pub group: Option<String>,
    /// Whether the mesh is scaled by each agent's radius.
    pub scaled_by_radius: bool,
}

impl AgentMesh {
    /// For every agent, at the mesh's own size.
    pub fn new(mesh: Handle<Mesh>, material: Handle<StandardMaterial>) -> Self {
        Self { mesh, material, group: None, scaled_by_radius: false }
    }

    /// The same for one group.
    #[must_use]
    pub fn group(self, name: impl Into<String>) -> Self {
        Self { group: Some(name.into()), ..self }
    }

    /// The same for a mesh of radius 1, which each agent scales to its own.
    #[must_use]
    pub fn scaled_by_radius(self) -> Self {
        Self { scaled_by_radius: true, ..self }
    }
}

#[derive(Asset, TypePath, AsBindGroup, Clone, Debug)]
struct Agents {
    #[storage(100, read_only, buffer, visibility(vertex))]
    instances: Buffer,
    #[uniform(101)]
    vertices_in_a_copy: u32,
    #[uniform(101)]
    group: u32,
    #[uniform(101)]
    scaled_by_radius: u32,
}

impl MaterialExtension for Agents {
    fn vertex_shader() -> ShaderRef {
        SHADER.into()
    }

    fn prepass_vertex_shader() -> ShaderRef {
        SHADER.into()
    }

    fn deferred_vertex_shader() -> ShaderRef {
        SHADER.into()
    }
}

type AgentMaterial = ExtendedMaterial<StandardMaterial, Agents>;

/// What an [`AgentMesh`] is drawn with.
#[derive(Component)]
struct Drawn {
    /// What it was made from.
    source: (AgentMesh, wgpu::Buffer, u32),
    material: Handle<AgentMaterial>,
    batches: Vec<Entity>,
}

/// A child of the simulation's entity, for its transform. It holds the entity with the `AgentMesh`.
#[derive(Component)]
struct Batch(Entity);

pub fn plugin(app: &mut App) {
    embedded_asset!(app, "agents.wesl");
    app.add_plugins(MaterialPlugin::<AgentMaterial>::default()).add_systems(
        PostUpdate,
        (build_batches, update_batches)
            .chain()
            .before(TransformSystems::Propagate)
            .before(bevy::camera::visibility::VisibilitySystems::VisibilityPropagate)
            .before(bevy::asset::AssetEventSystems),
    );
}

#[derive(bevy::ecs::system::SystemParam)]
struct Stores<'w, 's> {
    meshes: ResMut<'w, Assets<Mesh>>,
    mesh_changes: MessageReader<'w, 's, AssetEvent<Mesh>>,
    standard: Res<'w, Assets<StandardMaterial>>,
    standard_changes: MessageReader<'w, 's, AssetEvent<StandardMaterial>>,
    materials: ResMut<'w, Assets<AgentMaterial>>,
}

fn build_batches(
    mut commands: Commands,
    wanted: Query<(Entity, &AgentMesh, Option<&Drawn>)>,
    throngs: Query<&Throng>,
    owners: Owners,
    mut stores: Stores,
    mut errors: Errors,
) {
    let mesh_changes = Vec::from_iter(stores.mesh_changes.read().copied());
    let standard_changes = Vec::from_iter(stores.standard_changes.read().copied());
    for (entity, look, drawn) in &wanted {
        let Some(throng) = owners.of(entity, &mut errors) else { continue };
        let (Some(running), Some(mesh), Some(base)) = (
            throngs.get(throng).ok().and_then(|throng| throng.running.as_ref()),
            stores.meshes.get(&look.mesh),
            stores.standard.get(&look.material),
        ) else {
            continue;
        };
        let Some(group) = errors.check(entity, group_index(look, running)) else {
            commands.entity(entity).remove::<Drawn>();
            continue;
        };
        let source = (look.clone(), running.instances.buffer().clone(), group);
        let has_new_mesh = mesh_changes.iter().any(|change| change.is_modified(&look.mesh));
        if let Some(drawn) = drawn.filter(|drawn| drawn.source == source && !has_new_mesh) {
            if standard_changes.iter().any(|change| change.is_modified(&look.material))
                && let Some(mut material) = stores.materials.get_mut(&drawn.material)
            {
                material.base = base.clone();
            }
            continue;
        }
        let agents = running.instances.count();
        let Some((batch, copies)) = errors.check(entity, repeated(mesh, agents)) else { continue };
        let extension = Agents {
            instances: source.1.clone().into(),
            vertices_in_a_copy: batch.count_vertices() as u32 / copies,
            group,
            scaled_by_radius: look.scaled_by_radius.into(),
        };
        let material = stores.materials.add(AgentMaterial { base: base.clone(), extension });
        let shared = (Mesh3d(stores.meshes.add(batch)), MeshMaterial3d(material.clone()));
        let batches = (0..agents).step_by(copies as usize).map(|first_agent| {
            let own = (MeshTag::new(first_agent), Batch(entity), ChildOf(throng));
            commands.spawn((shared.clone(), own, NoFrustumCulling)).id()
        });
        let batches = batches.collect();
        commands.entity(entity).insert(Drawn { source, material, batches });
    }
}

fn group_index(look: &AgentMesh, running: &Running) -> Result<u32, String> {
    let Some(name) = &look.group else { return Ok(EVERY_GROUP) };
    let names = Vec::from_iter(running.simulation.scene().group.iter().map(|it| it.name.as_str()));
    let unknown = || format!("there is no group `{name}`; the scene has `{}`", names.join("`, `"));
    names.iter().position(|known| known == name).map(|index| index as u32).ok_or_else(unknown)
}

/// A mesh that holds copies of this one, turned to face +x as an instance does, and how many.
fn repeated(mesh: &Mesh, agents: u32) -> Result<(Mesh, u32), String> {
    let unreadable = |_| "an agent's mesh needs `RenderAssetUsages::MAIN_WORLD`";
    if mesh.primitive_topology().is_strip() {
        return Err("an agent's mesh cannot be a strip, since its copies would join up".into());
    }
    let mut one = Mesh::new(mesh.primitive_topology(), RenderAssetUsages::RENDER_WORLD);
    for (attribute, values) in mesh.try_attributes().map_err(unreadable)? {
        if ![Mesh::ATTRIBUTE_JOINT_INDEX.id, Mesh::ATTRIBUTE_JOINT_WEIGHT.id]
            .contains(&attribute.id)
        {
            one.insert_attribute(*attribute, values.clone());
        }
    }
    if let Some(indices) = mesh.try_indices_option().map_err(unreadable)? {
        one.insert_indices(bevy::mesh::Indices::U32(indices.iter().map(|it| it as u32).collect()));
    }
    let positions = one.attribute(Mesh::ATTRIBUTE_POSITION).and_then(|it| it.as_float3());
    if positions.is_none_or(<[_]>::is_empty) {
        return Err("an agent's mesh needs positions, and not compressed ones".into());
    }
    one.rotate_by(Quat::from_rotation_y(-FRAC_PI_2));
    let copies = ((VERTICES_IN_A_BATCH / one.count_vertices()) as u32).min(agents).max(1);
    let mut all = one.clone();
    (1..copies).try_for_each(|_| all.merge(&one)).map_err(|cause| cause.to_string())?;
    Ok((all, copies))
}

type HasAgentMesh = (With<AgentMesh>, Without<Batch>);
type Options = (Option<&'static RenderLayers>, Has<NotShadowCaster>, Has<NotShadowReceiver>);

/// Removes the batches that are no longer wanted, and gives the others their `AgentMesh`'s options.
fn update_batches(
    mut commands: Commands,
    mut batches: Query<(Entity, &Batch, &ChildOf, &mut Visibility, Options)>,
    sources: Query<(&Drawn, &Visibility, Options), HasAgentMesh>,
    stale: Query<Entity, (With<Drawn>, Without<AgentMesh>)>,
    throngs: Query<(), With<Throng>>,
) {
    for entity in &stale {
        commands.entity(entity).remove::<Drawn>();
    }
    let wanted: bevy::ecs::entity::EntityHashSet =
        sources.iter().flat_map(|(drawn, ..)| drawn.batches.iter().copied()).collect();
    for (entity, batch, child_of, mut visibility, options) in &mut batches {
        let mut entity_commands = commands.entity(entity);
        let is_wanted = wanted.contains(&entity) && throngs.contains(child_of.parent());
        let Some((_, shown, new)) = sources.get(batch.0).ok().filter(|_| is_wanted) else {
            entity_commands.despawn();
            continue;
        };
        visibility.set_if_neq(*shown);
        if options != new {
            entity_commands
                .remove::<(RenderLayers, NotShadowCaster, NotShadowReceiver)>()
                .insert_if(new.0.cloned().unwrap_or_default(), || new.0.is_some())
                .insert_if(NotShadowCaster, || new.1)
                .insert_if(NotShadowReceiver, || new.2);
        }
    }
}
