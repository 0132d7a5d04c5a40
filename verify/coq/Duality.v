(* At each scale n, an accepted tree has a path on which the algorithm pays the ratio times OPT. *)
From Coq Require Import Lia.
From Gridbound Require Import Definitions Greedy Checker Sizes Offline Online.

Section Duality.
  Context {X : setting} {S : Z} (Hsuits : suits X S) (A : algorithm) (Hvalid : valid (problem_at X S) A).
  Context (n : Z) (Hn : 0 < n).

  Definition all_items : list size := flat_map (fun item => repeat (snd item) (Z.to_nat (n * fst item))) (stock X).
  Let items := map (at_size S) all_items.
  Let q := Zpos (denominator X).
  Local Notation holds := (@holds X S A items).
  Local Notation paid := (paid A items).

  Lemma worth_all price : worth price all_items = n * total X price.
  Proof.
    destruct (setting_spec Hsuits) as (_ & _ & _ & H). unfold all_items, total.
    induction (stock X) as [|item rest IH]; cbn [flat_map]; [rewrite !worth_nil; lia|].
    rewrite worth_app, worth_cons, worth_repeat, IH by auto with datatypes.
    destruct (H item (or_introl eq_refl)). rewrite Z2Nat.id by nia. ring.
  Qed.

  Lemma all_sizes : incl all_items (sizes X).
  Proof. intros s H. apply in_flat_map in H as (item & H & E). apply repeat_spec in E as ->. now apply in_map. Qed.

  Lemma length_all : Z.of_nat (length all_items) = n * closing X.
  Proof. unfold closing. rewrite <- worth_all. apply length_worth. Qed.

  Lemma holds_all : holds [] all_items.
  Proof.
    split; [|split; [exact all_sizes|exists items; split; [constructor|reflexivity]]].
    split; [|constructor]. apply Forall_map, Forall_forall. intros s H. apply all_sizes in H.
    split; [now apply in_map|now apply (size_spec Hsuits)].
  Qed.

  Definition adversary_wins : Prop :=
    exists bins offline k, allowed (problem_at X S) items bins /\
      packs items bins (run A items [] bins) [] /\ packs items bins offline [] /\ n <= k /\
      0 <= cost bins offline <= (S + wobble X) * k /\ (S - wobble X) * numerator X * k <= q * paid bins.

  (* The marks say what the algorithm does. *)
  Fixpoint obeys (t : tree) (bins : list Z) : Prop :=
    match t with
    | Close _ _ => True
    | Fork one other => obeys one bins /\ obeys other bins
    | Give known amount bin next =>
        let after := bins ++ repeat (at_size S bin) (Z.to_nat (n * amount)) in
        match known with
        | Open => True
        | Used => paid after = paid bins + n * amount * at_size S bin
        | Gone => exists left, holds after left /\ @none_fits S (at_size S bin) left
        end /\ obeys next after
    end.

  Lemma unmarked_obeys t : unmarked t = true -> forall bins, obeys t bins.
  Proof. induction t as [|[] ? ? ? IH|]; cbn; intros; conjuncts; auto; discriminate. Qed.

  Lemma used_or_gone t : forall route bins left, bins_ok X t = true -> holds bins left -> obeys t bins ->
    obeys (marked route Used t) bins \/ obeys (marked route Gone t) bins.
  Proof.
    induction t as [|known amount bin next IH|one IH1 other IH2]; intros route bins left Hok Hholds Hobeys; cbn [bins_ok] in Hok.
    - destruct route; now left.
    - apply andb_prop in Hok as [Hok Hnext]. apply andb_prop in Hok as [Hamount Hbin]. conjuncts.
      destruct (one_batch Hsuits A items Hvalid bin Hbin (Z.to_nat (n * amount)) _ _ Hholds)
        as (left' & used & Hleft & _ & _ & Hpaid & Hall & _).
      destruct Hobeys as [Hknown Hlater], route as [|? route]; cbn [marked obeys].
      + destruct Hall as [->|Hnone]; [left|right]; split; eauto. rewrite Hpaid, Z2Nat.id by nia. reflexivity.
      + destruct (IH route _ _ Hnext Hleft Hlater); auto.
    - conjuncts. destruct Hobeys as [O1 O2], route as [|[] route]; cbn [marked obeys]; auto.
      + destruct (IH1 route _ _ H Hholds O1); auto.
      + destruct (IH2 route _ _ H0 Hholds O2); auto.
  Qed.

  Lemma bins_of_snoc way amount bin :
    bins_of S n (way ++ [(amount, bin)]) = bins_of S n way ++ repeat (at_size S bin) (Z.to_nat (n * amount)).
  Proof. unfold bins_of. rewrite flat_map_app. cbn. now rewrite app_nil_r. Qed.

  (* [spent] is the algorithm's cost so far as the checker counts it. Unless some path below wins, the dual's bound
     falls short of the claim. *)
  Definition falls_short (sum : summary) (left : list size) (spent : Z) : Prop :=
    n * gain_of sum + q * (worth (prices_of sum) left + rate_of sum * spent) + rate_of sum <= 0.

  Lemma closing_spec opt plan d way sum left spent : summarise X (Close opt plan) d way = Some sum ->
    holds (bins_of S n way) left -> Z.of_nat (length left) <= n * closing X ->
    (S - wobble X) * spent <= paid (bins_of S n way) -> adversary_wins \/ falls_short sum left spent.
  Proof.
    destruct (setting_spec Hsuits) as (Hbin & Hwobble & _). pose proof (bin_ok_spec Hsuits _ Hbin) as Hcost.
    intros H Hholds Hlength Hspent. destruct d as [rate prices margin| |]; try discriminate. cbn [summarise] in H.
    match type of H with (if ?b then _ else _) = _ => destruct b eqn:E; [|discriminate] end.
    apply (f_equal (fun o => match o with Some s => s | None => sum end)) in H. subst sum.
    apply andb_prop in E as [E Hcap]. apply andb_prop in E as [E Hplan]. conjuncts.
    destruct (one_batch Hsuits A items Hvalid _ Hbin (Z.to_nat (n * closing X)) _ _ Hholds)
      as (left' & used & Hleft & _ & Hused & Hpaid & Hall & Hshorter & Hworth).
    rewrite <- bins_of_snoc in Hleft, Hpaid. specialize (Hworth _ _ Hcap).
    assert (left' = []) as ->.
    { destruct left' as [|s left']; [reflexivity|]. destruct Hall as [Hall|Hnone]; [cbn [length] in Hshorter; lia|].
      specialize (Hnone s (or_introl eq_refl)). destruct Hleft as (_ & Hin & _).
      pose proof (size_spec Hsuits s (Hin s (or_introl eq_refl))). lia. }
    rewrite worth_nil in Hworth. set (all := spent + used * fst (highest X)).
    destruct (Z_le_gt_dec (numerator X * n * opt) (q * all)) as [Hwins|Hloses]; [left|right].
    - destruct (plan_ok_spec Hsuits n ltac:(lia) _ _ _ _ Hplan all_items all_sizes) as (offline & Hoffline & Hopt).
      { intros s. rewrite worth_all. lia. }
      destruct Hleft as (Hallowed & _ & rest & Hpacks & P). symmetry in P. apply Permutation_nil in P as ->.
      exists (bins_of S n (way ++ [(closing X, highest X)])), offline, (n * opt).
      do 3 (split; [assumption|]). split; [nia|]. split; [lia|].
      assert ((S - wobble X) * all <= paid (bins_of S n (way ++ [(closing X, highest X)]))) by (subst all; nia).
      transitivity ((S - wobble X) * (q * all)); [|unfold q; nia]. clear - Hwins Hwobble. nia.
    - unfold falls_short. cbn [gain_of prices_of rate_of]. fold q.
      assert (B : n * closing X * margin + worth (price_of X prices) left + rate * spent <= rate * all) by (subst all; nia).
      assert (rate * (q * all + 1) <= rate * (numerator X * n * opt)) by (apply Z.mul_le_mono_nonneg_l; lia).
      apply (Z.mul_le_mono_nonneg_l _ _ q) in B; [|unfold q; lia]. lia.
  Qed.

  Lemma summarise_spec t : forall d way sum left spent, bins_ok X t = true -> summarise X t d way = Some sum ->
    obeys t (bins_of S n way) -> holds (bins_of S n way) left -> Z.of_nat (length left) <= n * closing X ->
    (S - wobble X) * spent <= paid (bins_of S n way) -> adversary_wins \/ falls_short sum left spent.
  Proof.
    induction t as [|known amount bin next IH|one IH1 other IH2]; intros d way sum left spent Hok H Hobeys Hholds Hlength Hspent.
    - eapply closing_spec; eauto.
    - destruct d as [|prices margin d|]; try discriminate. cbn [summarise bins_ok] in H, Hok. fold q in H.
      destruct (summarise X next d _) as [later|] eqn:Hlater; [|discriminate].
      match type of H with (if ?b then _ else _) = _ => destruct b eqn:E; [|discriminate] end.
      apply (f_equal (fun o => match o with Some s => s | None => sum end)) in H. subst sum.
      apply andb_prop in E as [E Hcap]. apply andb_prop in E as [Hprices Hmargin]. rewrite forallb_forall in Hprices.
      apply andb_prop in Hok as [Hok Hnext]. apply andb_prop in Hok as [Hamount Hbin]. conjuncts.
      pose proof (bin_ok_spec Hsuits _ Hbin) as Hcost. destruct Hobeys as [Hknown Hobeys].
      destruct (one_batch Hsuits A items Hvalid _ Hbin (Z.to_nat (n * amount)) _ _ Hholds)
        as (left' & used & Hleft & _ & Hused & Hpaid & _ & Hshorter & Hworth).
      rewrite <- bins_of_snoc in *. rewrite Z2Nat.id in Hused by nia. specialize (Hworth _ _ Hcap).
      destruct (IH _ _ _ left' (spent + used * fst bin) Hnext Hlater Hobeys Hleft) as [|Hshort]; [lia|nia|now left|right].
      rewrite (worth_plus _ _ left'), (worth_zero (price_of X prices) left') in Hworth.
      2: { intros s Hs. destruct (orb_prop _ _ (Hprices s (proj1 (proj2 Hleft) s Hs))) as [E|E]; [now conjuncts|].
           destruct known; try discriminate. destruct Hknown as (other & Hother & Hnone).
           pose proof (none_fits_any A items _ _ _ _ Hother Hleft Hnone s Hs). apply (at_most_spec Hsuits) in E. lia. }
      assert (Hall : n * amount * margin <= used * margin).
      { destruct known; conjuncts; try (clear - Hmargin Hused; nia). replace used with (n * amount) by nia. lia. }
      unfold falls_short in *. cbn [gain_of prices_of rate_of].
      assert (B : n * amount * margin + worth (fun s => price_of X prices s + prices_of later s) left <=
                  worth (prices_of later) left' + rate_of later * used * fst bin) by lia.
      apply (Z.mul_le_mono_nonneg_l _ _ q) in B; [lia|unfold q; lia].
    - destruct d as [| |d e]; try discriminate. cbn [summarise bins_ok] in H, Hok. conjuncts. destruct Hobeys as [O1 O2].
      destruct (summarise X one d way) as [a|] eqn:Ha, (summarise X other e way) as [b|] eqn:Hb; try discriminate.
      injection H as <-.
      destruct (IH1 _ _ _ left spent H0 Ha) as [|S1], (IH2 _ _ _ left spent H1 Hb) as [|S2]; auto.
      right. unfold falls_short in *. cbn [gain_of prices_of rate_of]. rewrite worth_plus. lia.
  Qed.

  Lemma proves_spec p : forall t, proves X p t = true -> obeys t [] -> adversary_wins.
  Proof.
    induction p as [d|route used IH1 gone IH2]; intros t H Hobeys; cbn [proves] in H; apply andb_prop in H as [Hok H].
    - destruct (summarise X t d []) as [all|] eqn:E; [|discriminate]. cbv zeta in H. fold q in H. conjuncts.
      destruct (summarise_spec t d [] all all_items 0 Hok E Hobeys holds_all) as [|Hshort];
        [rewrite length_all; lia|cbn; lia|assumption|].
      unfold falls_short in Hshort. rewrite worth_all in Hshort.
      assert (B : n * (gain_of all + q * total X (prices_of all)) + rate_of all <= 0) by lia. nia.
    - conjuncts. destruct (used_or_gone t route [] _ Hok holds_all Hobeys); eauto.
  Qed.
End Duality.
