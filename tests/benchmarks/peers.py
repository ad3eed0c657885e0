"""What ifcslab is timed against. Each is run as a script, and imports only what it needs."""

import sys


def pynite_plate():
    """Linear analysis alone of the 30 x 24 m plate, in 0.5 m quads, pinned on a 6 m grid."""
    from Pynite import FEModel3D

    model = FEModel3D()
    model.add_material("concrete", 25e6, 25e6 / 2.4, 0.2, 24.0)
    model.add_rectangle_mesh("slab", 0.5, 30.0, 24.0, 0.22, "concrete", element_type="Quad")
    model.meshes["slab"].generate()
    for name, node in model.nodes.items():
        on_column = all(abs(x / 6 - round(x / 6)) < 1e-6 for x in (node.X, node.Y))
        model.def_support(name, True, True, on_column, False, False, True)
    for name in model.quads:
        model.add_quad_surface_pressure(name, 10.0)
    model.analyze_linear(check_stability=False)


def tessellate(path):
    """Open a model and tessellate its slabs, columns, beams and walls on one thread."""
    import ifcopenshell
    import ifcopenshell.geom

    ifc = ifcopenshell.open(path)
    classes = ("IfcSlab", "IfcColumn", "IfcBeam", "IfcWall")
    elements = [element for name in classes for element in ifc.by_type(name)]
    for _ in ifcopenshell.geom.iterate(ifcopenshell.geom.settings(), ifc, 1, include=elements):
        pass


def open_model(path):
    import ifcopenshell

    ifcopenshell.open(path)


if __name__ == "__main__":
    peers = {"pynite": pynite_plate, "tessellate": tessellate, "open": open_model}
    peers[sys.argv[1]](*sys.argv[2:])
