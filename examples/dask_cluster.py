"""Many hulls on a Dask cluster. Sets travel as pickles, and each task takes a chunk of them.

For several machines, give ``Client`` the address of their scheduler.
"""

from dask.distributed import Client, LocalCluster

from inthull import PolyhedralSet, integer_hulls

CHUNK = 50

if __name__ == "__main__":
    sets = [PolyhedralSet(f"x >= 0, y >= 0, z >= 0, 7x + 11y + 13z <= {b}") for b in range(200)]
    chunks = [sets[start : start + CHUNK] for start in range(0, len(sets), CHUNK)]
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster) as client:
        results = client.gather(client.map(integer_hulls, chunks, threads=1))
    hulls = [hull for chunk in results for hull in chunk]
    print(len(hulls), "hulls; the same as in series:", hulls == [P.integer_hull() for P in sets])
