"""The words of a Normaliz file that steer the computation, and cannot change the set.

They are those of Normaliz 3.9 to 3.11. Any other word is refused, as it may be a misspelt item.
"""

#: Goals and switches, which stand alone.
FLAGS = frozenset(
    """
    AffineDim AllGeneratorsTriangulation AmbientAutomorphisms Approximate Automorphisms AxesScaling
    BigInt BinomialsPacked BottomDecomposition ClassGroup CodimSingularLocus
    CombinatorialAutomorphisms ConeDecomposition CongOrderPatches Congruences CoveringFace
    DefaultMode Deg1Elements DegLex Dehomogenization Descent DistributedComp DualFVector
    DualFVectorOrbits DualFaceLattice DualFaceLatticeOrbits DualIncidence DualMode Dynamic
    EhrhartQuasiPolynomial EhrhartSeries EmbeddingDim Equations EuclideanAutomorphisms
    EuclideanIntegral EuclideanVolume ExcludedFaces ExploitAutomsVectors ExploitIsosMult
    ExternalIndex ExtremeRays ExtremeRaysFloat FVector FVectorOrbits FaceLattice FaceLatticeOrbits
    FixedPrecision GeneratorOfInterior Generators Grading GradingDenom GradingIsPositive
    GroebnerBasis HSOP HilbertBasis HilbertQuasiPolynomial HilbertSeries Incidence
    InclusionExclusionData InputAutomorphisms IntegerHull Integral InternalIndex IsDeg1ExtremeRays
    IsDeg1HilbertBasis IsEmptySemiOpen IsGorenstein IsInhomogeneous IsIntegrallyClosed
    IsLatticeIdealToric IsPointed IsReesPrimary IsSerreR1 IsTriangulationNested
    IsTriangulationPartial KeepOrder LatticePointTriangulation LatticePoints Lex LinearOrderPatches
    LongLong MarkovBasis MaxDegRepresentations MaximalSubspace MinimizePolyEquations
    ModuleGenerators ModuleGeneratorsOverOriginalMonoid ModuleRank Multiplicity NoBottomDec
    NoCoarseProjection NoDescent NoEmptyOutput NoExtRaysOutput NoGradingDenom
    NoHeuristicMinimization NoHilbertBasisOutput NoLLL NoMatricesOutput NoNestedTri NoPatching
    NoPeriodBound NoProjection NoQuasiPolynomial NoRelax NoSignedDec NoSubdivision NoSuppHypsOutput
    NoSymmetrization NoWeights NumberLatticePoints OnlyCyclotomicHilbSer OriginalMonoidGenerators
    OutputOnInterrupt PlacingTriangulation PrimalMode ProjectCone Projection ProjectionFloat
    PullingTriangulation Rank RationalAutomorphisms RecessionRank ReesPrimaryMultiplicity RenfVolume
    Representations RevLex ShortInt SignedDec SingleLatticePoint SingularLocus StanleyDec Static
    StrictIsoTypeCheck Sublattice SuppHypsFloat SupportHyperplanes Symmetrize
    TestArithOverflowDescent TestArithOverflowDualMode TestArithOverflowFullCone
    TestArithOverflowProjAndLift TestLargePyramids TestLibNormaliz TestLinearAlgebraGMP
    TestSimplexParallel TestSmallPyramids Triangulation TriangulationDetSum TriangulationSize
    UnimodularTriangulation UnitGroupIndex UseWeightsPatching VerticesFloat VerticesOfPolyhedron
    VirtualMultiplicity Volume WeightedEhrhartQuasiPolynomial WeightedEhrhartSeries
    WitnessNotIntegrallyClosed WritePreComp
    convert_equations list_polynomials no_coord_transf verbose write_lp_file
    """.split()  # noqa: SIM905 (a list would take a line for each)
)
#: Settings, each followed by one number.
SETTINGS = frozenset(
    """
    autom_codim_bound_vectors block_size_hollow_tri decimal_digits expansion_degree
    face_codim_bound gb_degree_bound gb_min_degree nr_coeff_quasipol parallel_threads
    """.split()  # noqa: SIM905
)
