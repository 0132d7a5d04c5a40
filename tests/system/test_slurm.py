"""Runs a grid on a private one-node Slurm cluster on 127.0.0.1, with its own configuration, key and socket."""

import getpass
import os
import shlex
import shutil
import socket
import subprocess
import time

from support import ProgramTest

CONFIGURATION = """ClusterName=gridbound
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/munge
CredType=cred/munge
AuthInfo=socket={home}/munge.socket
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,max_array_tasks=3,batch_sched_delay=0
ReturnToService=2
MaxArraySize=5
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=2000
PartitionName=short Nodes=node State=UP
"""
GRID = "command = 'worst'\n[grid]\nsmall = { from = 1, to = 12 }\nlarge = [3, 4]\npolicy = ['two-phase', 'alternate']\n"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Slurm(ProgramTest):
    def start(self, program, *arguments):
        path = shutil.which(program, path=os.environ["PATH"] + ":/usr/sbin")
        self.assertIsNotNone(path, program + " is not installed")
        log = self.enterContext(open(self.folder / (program + ".log"), "w"))
        daemon = subprocess.Popen([path, *arguments], env=self.env, stdout=log, stderr=log, cwd=self.folder)
        self.addCleanup(daemon.wait)
        self.addCleanup(daemon.terminate)

    def slurm(self, *command):
        return subprocess.run(command, env=self.env, capture_output=True, text=True).stdout

    def wait_for(self, condition):
        deadline = time.monotonic() + 300
        while not condition():
            logs = "".join(path.read_text()[-1500:] for path in self.folder.glob("*.log"))
            self.assertLess(time.monotonic(), deadline, logs)
            time.sleep(0.2)

    def setUp(self):
        super().setUp()
        home = self.folder
        home.chmod(0o755)
        self.env = {name: value for name, value in os.environ.items() if not name.startswith(("SLURM", "SBATCH"))}
        self.env["SLURM_CONF"] = str(self.write("slurm.conf", CONFIGURATION.format(
            host="localhost", ports=(free_port(), free_port()), user=getpass.getuser(), home=home)))
        self.write("munge.key", os.urandom(128)).chmod(0o600)
        self.start("munged", "--foreground", "--force", f"--socket={home}/munge.socket", f"--key-file={home}/munge.key",
                   f"--pid-file={home}/munged.pid", f"--seed-file={home}/munge.seed", f"--log-file={home}/munge.txt")
        self.wait_for((home / "munge.socket").exists)
        self.start("slurmctld", "-D")
        self.start("slurmd", "-D", "-N", "node")
        self.wait_for(lambda: "idle" in self.slurm("sinfo", "-h"))

    def test_the_array_ends_with_the_table_of_a_local_run(self):
        grid, out = "my grid's.toml", "out $HOME `id` %j 'x'"
        self.write(grid, GRID)
        self.run_program(f"batch {shlex.quote(grid)} --out local")
        line = (f"batch {shlex.quote(grid)} --out {shlex.quote(out)} --slurm --partition short --threads 2 "
                "--memory 300M --time-limit 10m --plot p.svg")
        script = self.run_program(line + " --dry-run", env=self.env).stdout
        self.assertIn("--array=0-2\n", script)
        self.assertEqual(self.slurm("squeue", "-h"), "")

        jobs = self.answer(line, env=self.env)
        shown = self.slurm("scontrol", "show", "job", jobs["array_job"])
        for setting in ["Partition=short", "TimeLimit=00:10:00", "MinMemoryNode=300M", "CPUs/Task=2", "Requeue=1"]:
            self.assertIn(setting, shown)
        self.wait_for(lambda: "COMPLETED" in self.slurm("scontrol", "show", "job", jobs["merge_job"]))
        self.assertEqual(self.read(out + "/results.csv"), self.read("local/results.csv"))
        self.assertTrue((self.folder / "p.svg").exists())

        # A requeued job finds all but one of its results, and makes that one again.
        listed = self.answer(f"batch {shlex.quote(grid)} --dry-run --shard 1/3")["tasks"]
        lost = self.folder / out / (listed[0]["name"] + ".json")
        lost.unlink()
        job = jobs["array_job"] + "_0"
        self.slurm("scontrol", "requeue", job)
        self.wait_for(lambda: lost.exists() or self.slurm("scontrol", "update", "JobId=" + job, "StartTime=now"))
        self.wait_for(lambda: self.slurm("squeue", "-h") == "")
        self.assertEqual(self.read(out + "/results.csv"), self.read("local/results.csv"))
        self.assertIn("15 were done before", "".join(log.read_text() for log in lost.parent.glob("*.log")))

        self.refused(line.replace("short", "absent"), "sbatch", "partition", env=self.env)
